/** The spellings of one column's name. */
export type ColumnNames = readonly string[];

/** The spellings of a column as the user names it: `A|B` is either, unless the bar is part of its name. */
export function spellingsOf(name: string): ColumnNames {
  return name.includes('|') ? [name, ...name.split('|').filter((one) => one.trim() !== '')] : [name];
}

/** A name without its letter case, spaces and punctuation: `Data Somministrazione` is `data_somministrazione`. */
function looseName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** `<65` and `65+` differ in nothing else. A name without any sign may be short for either. */
function signsClash(one: string, other: string): boolean {
  const [signs, otherSigns] = [one, other].map((name) => name.normalize('NFKC').replace(/[^%#<>≤≥+]/g, ''));
  return signs !== '' && otherSigns !== '' && signs !== otherSigns;
}

export class Header {
  /** The columns up to the last that has a name; a row needs at least these. */
  readonly namedWidth: number;
  private readonly loose: readonly string[];

  readonly names: readonly string[];

  /** `positions` are numbers by which the user may have named columns. A column without a name takes its number. */
  constructor(
    names: readonly string[],
    readonly line: number,
    private readonly positions: readonly string[] = [],
  ) {
    const isPosition = (number: string): boolean => positions.includes(number) && !names.includes(number);
    this.names = names.map((name, column) => (name === '' && isPosition(`${column + 1}`) ? `${column + 1}` : name));
    this.namedWidth = this.names.findLastIndex((name) => name !== '') + 1;
    this.loose = names.map(looseName);
  }

  /** The column that best matches one of these names: the last, if it is named twice. Failing that, its position. */
  find(spellings: ColumnNames): number | undefined {
    for (const spelling of spellings) {
      const exact = this.names.lastIndexOf(spelling.trim().normalize('NFC'));
      if (exact >= 0) return exact;
      const loose = looseName(spelling);
      const alike = [...this.names.keys()].filter(
        (column) => loose !== '' && this.loose[column] === loose && !signsClash(spelling, this.names[column]),
      );
      // "cases" could mean "# cases" or "% cases", and is then neither.
      if (new Set(alike.map((column) => this.names[column].toLowerCase())).size === 1) return alike.at(-1);
    }
    const position = spellings.find((one) => this.positions.includes(one) && Number(one) <= this.names.length);
    return position === undefined ? undefined : Number(position) - 1;
  }

  /** As `find`, for a column that the layout was recognised by. */
  column(spellings: ColumnNames): number {
    const column = this.find(spellings);
    if (column === undefined) throw new Error(`the layout does not list ${spellings[0]} among its columns`);
    return column;
  }

  /** Each earlier column that a later one of the same name overrides. */
  twins(): Array<{ readonly hidden: number; readonly shown: number }> {
    const lastByName = new Map(this.names.map((name, column) => [name, column]));
    return this.names.flatMap((name, hidden) => {
      const shown = lastByName.get(name) ?? hidden;
      return name === '' || shown === hidden ? [] : [{ hidden, shown }];
    });
  }

  isRepeatedBy(texts: readonly string[]): boolean {
    return this.loose.slice(0, this.namedWidth).every((name, column) => name === looseName(texts[column] ?? ''));
  }
}
