import { existsSync } from 'node:fs';
import { Failure } from '../../core/failure.js';
import type { Input } from './input-file.js';
import { type RemoteAddress, upstreamFiles } from './upstreams.js';

/** One thing that the user's arguments ask for. */
export type Target = { readonly kind: 'path'; readonly path: string } | ({ readonly kind: 'url' } & RemoteAddress);

/** Expands the names of upstreams. A file or folder of the same name wins over an upstream. */
export function targetsOf(args: readonly string[], mirror: URL | undefined): Target[] {
  const targets = args.flatMap((arg): Target[] => {
    if (/^https?:\/\//i.test(arg)) {
      if (!URL.canParse(arg)) throw new Failure('an input starts with http but is not a valid URL');
      return [{ kind: 'url', url: new URL(arg) }];
    }
    const upstream = existsSync(arg) ? undefined : upstreamFiles(arg, mirror);
    return upstream ? upstream.map((address) => ({ kind: 'url', ...address })) : [{ kind: 'path', path: arg }];
  });
  const idOf = (target: Target): string => (target.kind === 'url' ? target.url.href : target.path);
  return [...new Map(targets.map((target) => [idOf(target), target])).values()];
}

/** A file named both on its own and through its folder is read once. */
export function withoutRepeats(inputs: readonly Input[]): Input[] {
  return [...new Map(inputs.map((input) => [input.kind === 'file' ? input.path : input.location, input])).values()];
}
