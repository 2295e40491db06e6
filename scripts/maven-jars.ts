import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CACHE = fileURLToPath(new URL('../.cache', import.meta.url));

const COPY_DEPENDENCIES = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

export function requireJava(): void {
  const { stderr } = spawnSync('java', ['-version'], { encoding: 'utf8' });
  if (!(Number(/version "(\d+)/.exec(stderr ?? '')?.[1]) >= 17)) throw new Error('Java 17 or later is not on the PATH');
}

/** The class path of a POM's dependencies, which Maven fetches into the cache the first time. */
export function classPathOf(name: string, pom: URL): string {
  const version = createHash('sha256').update(readFileSync(pom)).digest('hex').slice(0, 8);
  const folder = join(CACHE, `${name}-${version}`);
  if (!existsSync(folder)) {
    console.error(`Fetching ${name} with Maven`);
    const args = ['-q', '-B', '-f', fileURLToPath(pom), COPY_DEPENDENCIES, `-DoutputDirectory=${folder}.partial`];
    const { status, error, stdout } = spawnSync('mvn', args, { encoding: 'utf8' });
    if (error) throw new Error('Maven (mvn) is not on the PATH');
    if (status !== 0) throw new Error(`Maven could not fetch ${name}:\n${stdout}`);
    renameSync(`${folder}.partial`, folder);
  }
  return join(folder, '*');
}
