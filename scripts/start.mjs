// `npm start -- ARGS` runs epistream from a checkout; with no arguments, the demo.
// `node scripts/start.mjs ARGS` does the same, also in PowerShell, which drops the `--`.
import './ensure-ready.mjs';

// npm moves to the package's folder, but the user's paths are relative to where they are.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
const keepsDashes = process.env.npm_lifecycle_event === 'start' && process.platform !== 'win32';
process.env.EPISTREAM_COMMAND = keepsDashes ? 'npm start --' : 'node scripts/start.mjs';
if (process.argv.length === 2) process.argv.push('demo');
await import('../dist/cli/main.js');
