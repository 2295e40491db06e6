/** A `number` stays an integer where it is whole. A `place` is one of its series' places, and is stored as an id. */
interface CellTypes {
  integer: number;
  real: number;
  number: number;
  text: string;
  place: string;
}

export type CellType = keyof CellTypes;

/** Each column's type by its name. With a `?`, the column may be NULL. */
export type Columns = Readonly<Record<string, CellType | `${CellType}?`>>;

export type RowOf<Declared extends Columns> = {
  -readonly [Name in keyof Declared]: Declared[Name] extends `${infer Type extends CellType}?`
    ? CellTypes[Type] | null
    : CellTypes[Declared[Name] & CellType];
};

/** The one declaration of a table. The type of its rows, its storage and its public view all follow from this. */
export interface TableDeclaration<Declared extends Columns = Columns> {
  /** It is stored in `_NAME`, and the view `_shown_NAME` has the rows of the editions that are shown. */
  readonly name: string;
  /** Its rows come a week or a month at a time. The public view has a column of that name, and `closed`. */
  readonly period?: 'week' | 'month';
  /** The columns that tell the rows of one source and period apart. */
  readonly key: readonly string[];
  readonly columns: Declared;
  /** Columns that only `observe` shows, since a view can look them up. */
  readonly unstored?: readonly string[];
  /** With a meaning it is public, under its name. Without one it only feeds views. */
  readonly meaning?: string;
  /** Only one source has it, so its public view needs no column `source`. */
  readonly hasOneSource?: boolean;
}

/** A view that joins or sums stored rows. Where several have one name, it holds the rows of them all. */
export interface ViewDeclaration {
  readonly name: string;
  /** A SELECT that means the same in SQLite and in DuckDB: no CROSS JOIN … ON, and no division by zero. */
  readonly sql: string;
  /** With a meaning it is public. */
  readonly meaning?: string;
  /** The columns that tell its rows apart. They are listed in that order, unless `order` gives another. */
  readonly key?: readonly string[];
  readonly order?: string;
}
