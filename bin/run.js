#!/usr/bin/env node
import { execute, settings } from '@oclif/core';

// Always run the built code, also where NODE_ENV would make oclif look for TypeScript sources.
settings.enableAutoTranspile = false;

await execute({ dir: import.meta.url });
