// `npm start -- ARGS` runs epistream from a checkout; with no arguments, the demo.
import './ensure-ready.mjs';

// npm moves to the package's folder, but the user's paths are relative to where they are.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
process.env.EPISTREAM_COMMAND = 'npm start --';
if (process.argv.length === 2) process.argv.push('demo');
await import('../dist/cli/main.js');
