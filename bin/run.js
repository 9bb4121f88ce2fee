#!/usr/bin/env node
import { Errors, run, settings } from '@oclif/core';
import { fail, watchStandardStreams } from '../dist/cli/standard-streams.js';

// Always run the built code, also where NODE_ENV would make oclif look for TypeScript sources.
settings.enableAutoTranspile = false;
watchStandardStreams();

try {
  await run(process.argv.slice(2), import.meta.url);
} catch (error) {
  // filetide's commands report their own errors. These are of help and autocomplete.
  if (error instanceof Errors.ExitError) process.exitCode = error.oclif.exit;
  else fail(...error.message.split(/\n(?=See more help with --help$)/));
}
