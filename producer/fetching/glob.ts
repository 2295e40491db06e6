import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, parse, sep } from 'node:path';

export const isGlob = (path: string): boolean => /[*?[]/.test(path);

/** The paths that match `*`, `?` and `[a-z]` within names, and `**` across folders. Node.js 20 has no glob of its own. */
export function expandGlob(pattern: string): string[] {
  const { root } = parse(pattern);
  const parts = pattern.slice(root.length).split(sep === '/' ? sep : /[\\/]/);
  return [...new Set(parts.reduce((paths, part) => paths.flatMap((path) => matchesIn(path, part)), [root || '.']))];
}

function matchesIn(folder: string, part: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  if (existsSync(join(folder, part))) return [join(folder, part)];
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  if (part === '**') {
    return [
      folder,
      ...entries.flatMap((entry) => (entry.isDirectory() ? matchesIn(join(folder, entry.name), part) : [])),
    ];
  }
  const source = part.replace(/\[(!?)([\w-]+)\]|\W/g, (token, negation, set) => {
    if (set) return `[${negation && '^'}${set}]`;
    return { '*': '.*', '?': '.' }[token] ?? `\\${token}`;
  });
  return entries.filter(({ name }) => new RegExp(`^${source}$`, 's').test(name)).map(({ name }) => join(folder, name));
}
