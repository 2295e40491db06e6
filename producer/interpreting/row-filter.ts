import { groupBy } from '../../core/collections.js';
import { listed, shortened } from '../../core/wording.js';
import { tidied } from '../decode-text.js';
import type { Condition } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { CellCache } from '../scanning/cell-cache.js';
import type { Cells } from '../scanning/cells.js';
import { spellingsOf } from '../scanning/header.js';
import { looksNumeric } from '../scanning/numbers.js';
import type { Table } from './survey-file.js';

/** A `doubtful` record fails too, but may be a second header, or a wanted row that is damaged. */
export type FilterVerdict = 'passes' | 'fails' | 'doubtful';

interface ColumnTest {
  readonly column: number;
  readonly wanted: readonly string[];
  readonly verdicts: CellCache<FilterVerdict>;
  /** Some of the texts that the column has. */
  readonly seen: Set<string>;
}

const TEXTS_REMEMBERED = 12;

/** Applies `--where` to the records of one file. */
export class RowFilter {
  /** The `=` conditions whose text has not been met so far. */
  readonly unmet: Set<Condition>;
  private readonly tests: readonly ColumnTest[];

  constructor(
    private readonly file: Table,
    conditions: readonly Condition[],
  ) {
    this.unmet = new Set(conditions.filter(({ isNegated }) => !isNegated));
    const byColumn = groupBy(conditions, ({ column }) => {
      const found = file.header.find(spellingsOf(column));
      if (found === undefined) throw new Refusal(file.input.location, `it has no column "${column}" for --where`);
      return found;
    });
    this.tests = [...byColumn].map(([column, own]) => this.testOf(column, own));
  }

  get columns(): number[] {
    return this.tests.map(({ column }) => column);
  }

  judge(cells: Cells): FilterVerdict {
    let verdict: FilterVerdict = 'passes';
    for (const test of this.tests) {
      const own = test.column < cells.count ? test.verdicts.read(cells) : 'doubtful';
      if (own === 'fails' && !this.mayBeDamaged(cells, test)) return own;
      if (own !== 'passes') verdict = 'doubtful';
    }
    return verdict;
  }

  /** What the columns hold, for a user whose conditions no row met. */
  describeColumns(): string {
    const quoted = (text: string): string => `"${shortened(text, 60)}"`;
    return this.tests
      .filter(({ seen }) => seen.size > 0)
      .map(({ column, seen }) => `${this.file.header.names[column]} has texts such as ${listed([...seen].map(quoted))}`)
      .join('; ');
  }

  /** Whether a wanted text may have been cut off, or pushed into another column. */
  private mayBeDamaged(cells: Cells, { column, wanted }: ColumnTest): boolean {
    const { namedWidth, names } = this.file.header;
    if (cells.count === namedWidth || cells.count === names.length) return false;
    return column === cells.count - 1 || cells.texts().some((text) => wanted.includes(text));
  }

  private testOf(column: number, conditions: readonly Condition[]): ColumnTest {
    const textsOf = (isNegated: boolean): string[] =>
      conditions.filter((one) => one.isNegated === isNegated).map(({ text }) => tidied(text));
    const [wanted, unwanted] = [textsOf(false), textsOf(true)];
    const seen = new Set<string>();
    const verdicts = new CellCache(column, (text): FilterVerdict => {
      if (seen.size < TEXTS_REMEMBERED) seen.add(text);
      if (wanted.includes(text)) for (const one of conditions) if (tidied(one.text) === text) this.unmet.delete(one);
      if ((wanted.length === 0 || wanted.includes(text)) && !unwanted.includes(text)) return 'passes';
      return text !== '' && !looksNumeric(text) && this.file.header.find([text]) !== undefined ? 'doubtful' : 'fails';
    });
    return { column, wanted, verdicts, seen };
  }
}
