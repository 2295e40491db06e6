import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { csvText } from '../cli/demo/curves.js';
import { seededRandom } from '../cli/demo/random.js';
import { ecdcFile } from '../cli/demo/world-files.js';
import { dayOf } from '../core/calendar.js';
import type { Measurement } from './measure.js';

export interface BenchOptions {
  readonly input?: string;
  readonly jhu?: string;
  readonly history?: readonly string[];
  readonly hub?: string;
  readonly baseline?: string;
}

type Row = readonly string[];

/** What the suites share: the base ECDC file, its multiples, and a folder to work in. */
export class Workbench {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Our time at 100×, once a suite has measured it. */
  atHundred: Measurement | undefined;

  constructor(
    private readonly folder: string,
    readonly runs: number,
    readonly options: BenchOptions,
  ) {
    const text = options.input
      ? readFileSync(options.input)
      : ecdcFile(177, { firstDay: dayOf('2019-12-31'), lastDay: dayOf('2020-12-14') }, 1);
    [this.header, ...this.rows] = parse(text, { bom: true }) as string[][];
  }

  get jhuInput(): string | undefined {
    return this.options.jhu;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  column(name: string): number {
    return this.header.indexOf(name);
  }

  /** The base file with its places copied under new names, each copy with values of its own. `edit` makes a variant of it. */
  multiple(copies: number, variant = 'ecdc', edit = (row: Row): Row[] => [row]): string {
    const path = this.path(`${variant}-${copies}x.csv`);
    if (existsSync(path)) return path;
    const [place, cases] = [this.column('countriesAndTerritories'), this.column('cases')];
    const random = seededRandom(copies);
    writeFileSync(path, csvText([this.header, ...this.rows.flatMap(edit)]));
    for (let copy = 2; copy <= copies; copy++) {
      const varied = this.rows.map((row) =>
        row.with(place, `${row[place]}_${copy}`).with(cases, String(Math.round(Number(row[cases]) * (0.5 + random())))),
      );
      appendFileSync(path, csvText(varied.flatMap(edit)));
    }
    return path;
  }
}
