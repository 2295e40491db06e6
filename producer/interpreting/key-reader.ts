import { shortened } from '../../core/wording.js';
import type { Label, LongPlan } from '../layouts/layout.js';
import { MAX_NAME_LENGTH } from '../limits.js';
import { CellCache } from '../scanning/cell-cache.js';
import type { Cells } from '../scanning/cells.js';
import type { Header } from '../scanning/header.js';
import type { KeyDraft, RowCollector } from './row-collector.js';

/** A row's key; or why it has none; or null for a row that the layout leaves out on purpose. */
export type KeyReading = KeyDraft | string | null;

/** Reads what each row is about: its place, and its continent or labels. */
export class KeyReader {
  private readonly places: Pick<CellCache<KeyReading>, 'read'>;
  private readonly continents: CellCache<string> | undefined;
  private readonly labels: ReadonlyArray<Label & { readonly texts?: CellCache<string> }>;

  constructor(
    { place, continent, labels = [] }: LongPlan,
    private readonly header: Header,
    private readonly rows: RowCollector,
  ) {
    if (typeof place === 'string') {
      const only = rows.keyFor({ place });
      this.places = { read: () => only };
    } else {
      this.places = new CellCache(place.column, (text, cells): KeyReading => {
        const name = place.nameOf(text);
        if (name === null) return null;
        if (text === '' || name === '') return `${header.names[place.column]} is empty`;
        if (name === undefined) return `"${text}" is not a known region`;
        if (name.length > MAX_NAME_LENGTH) return `the place's name is longer than ${MAX_NAME_LENGTH} characters`;
        rows.noteName(name, cells.isUtf8(place.column));
        return rows.keyFor({ place: name });
      });
    }
    const textsOf = (column: number): CellCache<string> =>
      new CellCache(column, (text) => shortened(text, MAX_NAME_LENGTH));
    this.continents = continent === undefined ? undefined : textsOf(continent);
    this.labels = labels.map((label) =>
      label.column === undefined ? label : { ...label, texts: textsOf(label.column) },
    );
  }

  read(cells: Cells): KeyReading {
    const key = this.places.read(cells);
    if (key === null || typeof key === 'string') return key;
    if (this.continents) key.continentInRow = this.continents.read(cells);
    return this.labels.length === 0 ? key : this.labelled(key.place, cells);
  }

  private labelled(place: string, cells: Cells): KeyReading {
    const parts: Partial<Record<Label['name'], string>> = {};
    for (const { name, column = 0, texts, fallback } of this.labels) {
      parts[name] = texts?.read(cells) || fallback;
      if (parts[name] === undefined) return `${this.header.names[column]} is empty`;
    }
    return this.rows.keyFor({ place, ...parts });
  }
}
