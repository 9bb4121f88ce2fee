#!/usr/bin/env node
// Only what is loaded afterwards is mapped to its source.
if (process.env.FILETIDE_DEBUG) process.setSourceMapsEnabled(true);
const { main } = await import('../lib/cli/main.js');
await main(process.argv.slice(2));
