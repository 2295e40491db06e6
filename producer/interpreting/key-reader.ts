import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import { listed, shortened } from '../../core/wording.js';
import type { KeyPlan, Label, PlaceColumns } from '../layouts/layout.js';
import { MAX_NAME_LENGTH } from '../limits.js';
import { CellCache } from '../scanning/cell-cache.js';
import type { Cells } from '../scanning/cells.js';
import type { Header } from '../scanning/header.js';
import { peopleIn } from './population-tally.js';
import type { KeyDraft, RowCollector } from './row-collector.js';
import { emptyCellFault, type RowFault } from './row-fault.js';

/** A row's key; or why it has none; or null for a row that the layout leaves out on purpose. */
export type KeyReading = KeyDraft | RowFault | null;

type PlaceReader = Pick<CellCache<KeyReading>, 'read'>;

/** The places whose names start with the same cells. */
interface Branch {
  next?: Map<string, Branch>;
  reading?: KeyReading;
}

export function joinedName(parts: readonly string[]): string {
  return parts.filter(Boolean).join(', ');
}

/** Reads what each record is about: its place, and its continent, population or labels. */
export class KeyReader {
  private readonly places: PlaceReader;
  private readonly continents: CellCache<string> | undefined;
  private readonly population: number | undefined;
  private readonly labels: ReadonlyArray<Label & { readonly texts?: CellCache<string> }>;

  constructor(
    { place, continent, population, labels = [] }: KeyPlan,
    private readonly header: Header,
    private readonly rows: RowCollector,
  ) {
    if (typeof place === 'string' || place.columns.length === 0) {
      const only = typeof place === 'string' ? rows.keyFor({ place }) : rows.keyFor({ place: '' }, []);
      this.places = { read: () => only };
    } else if (place.columns.length === 1) {
      this.places = new CellCache(place.columns[0], (text, cells) => this.named([text], place, cells));
    } else {
      this.places = this.readerOfParts(place);
    }
    const textsOf = (column: number): CellCache<string> =>
      new CellCache(column, (text) => shortened(text, MAX_NAME_LENGTH));
    this.continents = continent === undefined ? undefined : textsOf(continent);
    this.population = population;
    this.labels = labels.map((label) =>
      label.column === undefined ? label : { ...label, texts: textsOf(label.column) },
    );
  }

  read(cells: Cells): KeyReading {
    const key = this.places.read(cells);
    if (key === null || 'cause' in key) return key;
    if (this.continents) key.continentInRow = this.continents.read(cells);
    return this.labels.length === 0 ? key : this.labelled(key.place, cells);
  }

  readPopulation(cells: Cells, key: KeyDraft, day: Day): void {
    const { population, rows } = this;
    if (population !== undefined && rows.wantsPopulation(day, key))
      rows.addPopulation(day, key, peopleIn(cells, population));
  }

  /** Finds a place that was met before without joining its name again. */
  private readerOfParts(place: PlaceColumns): PlaceReader {
    const parts = place.columns.map((column) => new CellCache(column, (text) => text));
    const root: Branch = {};
    const newBranch = (): Branch => ({});
    return {
      read: (cells) => {
        let branch = root;
        for (const part of parts) {
          branch.next ??= new Map();
          branch = entryOf(branch.next, part.read(cells), newBranch);
        }
        branch.reading ??= this.named(
          parts.map((part) => part.read(cells)),
          place,
          cells,
        );
        return branch.reading;
      },
    };
  }

  private named(parts: readonly string[], { columns, nameOf }: PlaceColumns, cells: Cells): KeyReading {
    const text = joinedName(parts);
    const name = nameOf ? nameOf(text) : text;
    if (name === null) return null;
    if (text === '' || name === '') {
      const names = columns.map((column) => this.header.names[column]);
      return names.length === 1 ? emptyCellFault(names[0]) : { cause: `${listed(names)} are empty` };
    }
    if (name === undefined) return { cause: `"${text}" is not a known region` };
    if (name.length > MAX_NAME_LENGTH)
      return { cause: `the place's name is longer than ${MAX_NAME_LENGTH} characters` };
    this.rows.noteName(
      name,
      columns.every((column) => cells.isUtf8(column)),
    );
    const label = this.rows.placeNames?.get(name);
    if (label !== undefined) return this.rows.keyFor({ place: label }, [label], name);
    return this.rows.keyFor({ place: name }, nameOf ? [name] : parts.filter(Boolean));
  }

  private labelled(place: string, cells: Cells): KeyReading {
    const parts: Partial<Record<Label['name'], string>> = {};
    for (const { name, column = 0, texts, fallback } of this.labels) {
      parts[name] = texts?.read(cells) || fallback;
      if (parts[name] === undefined) return emptyCellFault(this.header.names[column]);
    }
    return this.rows.keyFor({ place, ...parts });
  }
}
