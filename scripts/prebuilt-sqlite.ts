import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Offers this checkout's SQLite binary as the prebuilt one, or each install would compile it for minutes.
 * Returns the environment in which npm finds it in `folder`.
 */
export function offerPrebuiltSqlite(folder: string): NodeJS.ProcessEnv {
  const cwd = new URL('../node_modules/better-sqlite3/', import.meta.url);
  const { version } = JSON.parse(readFileSync(new URL('package.json', cwd), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  execFileSync('tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node'], { cwd });
  return { ...process.env, npm_config_better_sqlite3_local_prebuilds: folder };
}
