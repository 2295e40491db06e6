import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CACHE, classPathOf, requireJava } from '../scripts/maven-jars.js';

export const peerPath = (path: string): string => fileURLToPath(new URL(`peers/${path}`, import.meta.url));

/** A command line that analyses an ECDC file into `output`. */
export type Peer = (input: string, output: string) => string[];

export function duckdbPeer(): Peer {
  return (input, output) => [process.execPath, peerPath('duckdb/analyse.mjs'), input, output];
}

export function sparkPeer(): Peer {
  requireJava();
  const jars = classPathOf('spark', new URL('peers/spark/pom.xml', import.meta.url));
  const classes = join(CACHE, 'spark-classes');
  execFileSync('javac', ['-proc:none', '-cp', jars, '-d', classes, peerPath('spark/Analyse.java')]);
  const opens = ['lang', 'lang.invoke', 'nio', 'util']
    .map((name) => `java.${name}`)
    .concat('sun.nio.ch', 'sun.util.calendar');
  const flags = ['-Xmx4g', '-XX:+UseParallelGC', ...opens.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`)];
  return (input, output) => ['java', ...flags, '-cp', classes + delimiter + jars, 'Analyse', input, output];
}
