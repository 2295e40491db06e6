import { Failure } from '../../core/failure.js';
import type { OptionValues } from '../../core/remedy.js';
import { Adviser } from '../advice/adviser.js';
import type { Finding } from '../advice/finding.js';
import { Conflicting } from '../advice/repeated-rows.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import { recognise } from '../interpreting/recognise.js';
import type { Table } from '../interpreting/survey-file.js';
import { fileSettings, hasVersions } from '../options/reading-options.js';
import { withBlockStore } from '../ordering/block-store.js';
import { Refusal } from '../refusal.js';
import { withScratch } from '../scratch.js';
import { type Prepared, prepareEdition } from './prepare-edition.js';
import { prepareVersions } from './prepare-versions.js';

/** Reads tables as a replay with these options would, sends nothing, and gives all that it would note or refuse. */
export async function tryOptions(tables: readonly Table[], given: OptionValues, job: EditionJob): Promise<Finding[]> {
  const read = (maxBadRows: number | undefined): Promise<Finding[]> =>
    withScratch((scratch) =>
      withBlockStore(async (store) => {
        const options = {
          ...job.options,
          ...fileSettings(given),
          encoding: undefined,
          maxBadRows,
          versions: 'newest' as const,
        };
        // Their text is at hand, already unpacked and recoded.
        const files = await Promise.all(
          tables.map(({ input, path }) => recognise({ ...input, path, encoding: undefined }, options, scratch)),
        );
        const draft = { source: files[0].source, files, options, unread: [] };
        const versions = hasVersions(options) ? await prepareVersions(draft, [], store, job) : undefined;
        const prepared = await (versions?.prepare(versions.pending[0], store) ??
          prepareEdition<never>(draft, store, job, async () => undefined));
        const adviser = new Adviser((prepared as Prepared).edition, true);
        for (const _ of adviser.days()) job.signal.throwIfAborted();
        return adviser.findings();
      }),
    );
  const refusalOf = (error: unknown): Finding[] => {
    if (!(error instanceof Failure)) throw error;
    const ways =
      error instanceof Conflicting
        ? error.finding
        : { mend: error instanceof Refusal ? error.remedy?.options : undefined };
    return [{ ...ways, kind: 'refusal', text: error.message }];
  };
  const findings = await read(given.maxBadRows as number | undefined).catch(refusalOf);
  // What is wrong with the bad rows is seen only past their limit, and is mended in preference to raising that.
  return findings[0]?.mend?.maxBadRows ? [...(await read(100).catch(refusalOf)), ...findings] : findings;
}
