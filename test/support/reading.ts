import { expect } from 'vitest';
import { dateOf } from '../../core/calendar.js';
import { InProcessLog } from '../../log/in-process/in-process-log.js';
import { previewInputs } from '../../pipeline/preview-inputs.js';
import { replayInputs } from '../../pipeline/replay-inputs.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { Producer } from '../../producer/sending/producer.js';
import { newFolder, write } from './files.js';

/** A producer with nothing behind it. Each call gives what it made of some files, by name. */
export function reader(options) {
  let result = {};
  const log = Object.assign(new InProcessLog(), {
    async append({ kind, header, day, batch, issues }) {
      if (kind === 'begin') {
        Object.assign(result, { header, rows: [], issues: [] });
        result.editions.push({ header, rows: result.rows, issues: result.issues });
      }
      if (kind === 'issues') result.issues.push(...issues);
      if (kind !== 'rows') return;
      result.keys = batch.dictionary;
      batch.keys.forEach((key, row) => {
        result.rows.push([batch.dictionary[key].place, dateOf(day), batch.measures[0][row]]);
      });
    },
  });
  const destination = {
    log,
    receiptIfCurrent: async () => undefined,
    expect: () => ({ waitFor: async () => ({ kind: 'sent' }), isDeclined: () => false }),
  };
  const reporter = {
    notice: (text) => result.notes.push(text),
    say: (text) => result.summary.push(text),
    progress() {},
  };
  const job = { ...inputSettings(options), reporter, signal: new AbortController().signal };
  const producer = new Producer(destination, job);
  return async (files) => {
    result = {
      header: undefined,
      keys: [],
      rows: [],
      issues: [],
      notes: [],
      summary: [],
      editions: [],
      refusals: [],
      refusal: undefined,
    };
    const folder = newFolder();
    const named = typeof files === 'string' ? { 'input.csv': files } : files;
    const inputs = Object.entries(named).map(([name, text]) => write(name, text, folder));
    await replayInputs(producer, { ...job, inputs }, ({ reason }) => {
      result.refusal = reason;
      if (reason) result.refusals.push(reason);
    });
    return result;
  };
}

/** Reads files that must be sent, and holds the edition's header to what was. Rows are by place, then date. */
export async function read(files, options) {
  const result = await reader(options)(files);
  const { header, keys, rows, refusal } = result;
  expect(refusal).toBeUndefined();
  const places = [...new Set(rows.map(([place]) => place))].sort();
  expect(keys.map(({ place }) => place).sort()).toEqual(places);
  expect([header.rows, header.places, dateOf(header.firstDay), dateOf(header.lastDay)]).toEqual([
    rows.length,
    places.length,
    rows[0][1],
    rows.at(-1)[1],
  ]);
  rows.sort(([one], [other]) => places.indexOf(one) - places.indexOf(other));
  return { ...result, values: rows.map(([, , value]) => value), kinds: result.issues.map(({ kind }) => kind) };
}

/** Every edition of an input that holds its own past, none of which may be refused. */
export async function editionsIn(files, options) {
  const { editions, refusals } = await reader(options)(files);
  expect(refusals).toEqual([]);
  return editions;
}

export async function refusalOf(files, options) {
  const { refusal, header } = await reader(options)(files);
  expect(header).toBeUndefined();
  return refusal;
}

/** What `replay --dry-run` suggests for files of no known layout. */
export async function suggestionFor(...inputs) {
  const findings = [];
  const job = { ...inputSettings({}), reporter: { notice() {}, progress() {} }, signal: new AbortController().signal };
  await previewInputs({ ...job, inputs }, (finding) => findings.push(finding));
  return findings.find(({ kind }) => kind === 'suggestion');
}

export const lines = (...texts) => `${texts.flat().join('\n')}\n`;
