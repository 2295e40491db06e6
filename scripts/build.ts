import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { OUTLINE_PACKAGES, writeOutlines } from './outlines/write-outlines.js';

const forNode: BuildOptions = { bundle: true, splitting: true, format: 'esm', platform: 'node', target: 'node20' };

/** Node.js takes longer to load these libraries file by file than epistream takes to replay the ECDC file. */
const commandLine: BuildOptions = {
  ...forNode,
  entryPoints: [
    'cli/main.ts',
    ...['core', 'dashboard', 'pipeline', 'producer'].map((folder) => `${folder}/**/*-worker.ts`),
  ],
  entryNames: '[name]',
  outdir: 'dist/cli',
  external: [
    'node:*',
    'better-sqlite3',
    'kafkajs',
    'iconv-lite',
    'ajv',
    'undici',
    'prom-client',
    'hono',
    '@hono/node-server',
    '@rapideditor/country-coder',
  ],
  // Under Node.js's own conditions RxJS is CommonJS, from which nothing unused can be dropped.
  platform: 'neutral',
  conditions: ['es2015', 'import'],
  mainFields: ['module', 'main'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

/** Programs share their own RxJS with it, so nothing is bundled in. */
const library: BuildOptions = {
  ...forNode,
  entryPoints: ['library/index.ts'],
  outdir: 'dist/library',
  packages: 'external',
};

const page: BuildOptions = {
  entryPoints: ['main.ts', 'styles.css', 'index.html', 'icon.svg'].map((file) => `dashboard/page/${file}`),
  outdir: 'dist/page',
  bundle: true,
  minify: true,
  format: 'esm',
  loader: { '.html': 'copy', '.svg': 'copy' },
};

/** The licences of bundled code travel with it. */
function licencesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
    })
    .join(`\n${'-'.repeat(80)}\n\n`);
}

rmSync('dist', { recursive: true, force: true });
const types = spawn(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
  stdio: 'inherit',
});
const typesEnded = once(types, 'exit');
const builds = await Promise.all(
  [commandLine, library, page].map((options) => build({ ...options, metafile: true, logLevel: 'warning' })),
);
const [ofCommandLine, ofLibrary, ofScript] = builds.map(({ metafile }) =>
  Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
);
const ofPage = [...ofScript, ...OUTLINE_PACKAGES.map((name) => `node_modules/${name}`)];
writeOutlines('dist/page');
// A published site takes these along.
writeFileSync('dist/page/licences.txt', licencesOf(ofPage));
if ((await typesEnded)[0] !== 0) throw new Error('tsc could not write the library’s types');
chmodSync('dist/cli/main.js', 0o755);
// Written last: scripts/ensure-ready.mjs takes it for the mark of a finished build.
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf([...ofCommandLine, ...ofLibrary, ...ofPage]));
