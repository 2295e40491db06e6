import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { causeOf, Failure } from '../core/failure.js';
import { faultOfUserTable } from '../core/user-table.js';
import { RESULT_SCHEMA } from '../processor/registry.js';
import { analysisFailure, type LoadedAnalysis } from '../processor/user-analysis/per-place.js';
import type { UserAnalysis } from '../processor/user-analysis/types.js';
import { builtInViews } from '../sink/schema/catalog.js';

type ImportedAnalysis = { readonly code: unknown; readonly origin: string; readonly digest: string };

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Loads and checks users' analyses, each given as its file or as the object itself. */
export async function loadAnalyses(given: ReadonlyArray<string | UserAnalysis> = []): Promise<LoadedAnalysis[]> {
  const loaded: LoadedAnalysis[] = [];
  for (const one of new Set(given)) {
    const { code, origin, digest } = typeof one === 'string' ? await fromFile(one) : fromObject(one);
    // One file can be named in two ways.
    if (typeof one === 'string' && loaded.some(({ declared }) => declared.digest === digest)) continue;
    const fault = faultOf(code, [
      ...builtInViews(RESULT_SCHEMA).map(({ name }) => name),
      ...loaded.map(({ code }) => code.table),
    ]);
    if (fault) throw new Failure(`${origin}: ${fault}`);
    const { table, description, columns } = code as UserAnalysis;
    // The command's own RxJS is bundled, with only the operators that it uses.
    const rx = createRequire(import.meta.url)('rxjs');
    loaded.push({
      declared: { table, description, columns: { ...columns }, origin, digest },
      code: code as UserAnalysis,
      rx,
    });
  }
  return loaded;
}

function faultOf(code: unknown, takenNames: readonly unknown[]): string | undefined {
  if (typeof code !== 'object' || code === null)
    return 'it must export an analysis: export default { table, description, columns, perPlace }';
  const fields = code as Readonly<Record<string, unknown>>;
  if (typeof fields.perPlace !== 'function') return '"perPlace" must be a function';
  if (fields.appliesTo !== undefined && typeof fields.appliesTo !== 'function') return '"appliesTo" must be a function';
  if (takenNames.includes(fields.table)) return `the table name ${fields.table} is taken`;
  return faultOfUserTable(fields);
}

function fromObject(code: UserAnalysis): ImportedAnalysis {
  const text = JSON.stringify([code, code?.perPlace], (_, value: unknown) =>
    typeof value === 'function' ? String(value) : value,
  );
  return { code, origin: `the analysis ${code?.table}`, digest: digestOf(text) };
}

async function fromFile(origin: string): Promise<ImportedAnalysis> {
  let text: string;
  try {
    text = readFileSync(origin, 'utf8');
  } catch (error) {
    throw new Failure(`${origin}: ${causeOf(error)}`);
  }
  const digest = digestOf(text);
  const url = `${pathToFileURL(origin)}?${digest}`;
  // From its text, a module loads even where the nearest package.json would make it CommonJS. But it cannot import then.
  const standsAlone = /\bexport\b/.test(text) && !/^\s*import\b|\bimport\s*[.(]/m.test(text);
  const asText = `data:text/javascript;base64,${Buffer.from(`${text}\n//# sourceURL=${url}`).toString('base64')}`;
  try {
    return { code: (await import(standsAlone ? asText : url)).default, origin, digest };
  } catch (error) {
    const line = error instanceof SyntaxError && lineOfSyntaxError(text);
    throw analysisFailure(line ? `${origin}, line ${line}` : origin, '', error);
  }
}

/** Node.js gives the line only when it is the one to print the error. */
function lineOfSyntaxError(input: string): string | undefined {
  const { stderr } = spawnSync(process.execPath, ['--check', '--input-type=module'], { input, encoding: 'utf8' });
  return /^\[stdin\]:(\d+)/.exec(stderr)?.[1];
}
