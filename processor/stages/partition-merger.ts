import { groupBy } from '../../core/collections.js';
import type { DailyAverages, Finding, Place, TableWindow } from '../../core/result.js';
import { concatenated } from '../../core/typed-arrays.js';

/** Joins the findings that the partitions of an edition made for one watermark, and numbers their places as one. */
export class PartitionMerger {
  readonly places: Place[] = [];
  /** For each partition, the edition-wide number of each of its places. */
  private readonly numbering: number[][];

  constructor(partitions: number) {
    this.numbering = Array.from({ length: partitions }, () => []);
  }

  merge(findingsByPartition: readonly (readonly Finding[])[]): Finding[] {
    const known = this.places.length;
    const dailies: DailyAverages[] = [];
    const windows: TableWindow[] = [];
    findingsByPartition.forEach((findings, partition) => {
      const numbers = this.numbering[partition];
      for (const finding of findings) {
        if (finding.kind === 'places') for (const place of finding.places) numbers.push(this.places.push(place) - 1);
        else if (finding.kind === 'window') windows.push(finding);
        else if (this.numbering.length === 1) dailies.push(finding);
        else dailies.push({ ...finding, places: renumbered(finding.places, numbers) });
      }
    });

    const merged: Finding[] = [];
    if (this.places.length > known) merged.push({ kind: 'places', places: this.places.slice(known) });
    if (dailies.length > 0) merged.push(dailies.length === 1 ? dailies[0] : joinDailies(dailies));
    if (windows.length === 0) return merged;
    for (const parts of groupBy(windows, ({ table, period }) => `${table} ${period}`).values()) {
      merged.push(parts.length === 1 ? parts[0] : { ...parts[0], rows: parts.flatMap((part) => part.rows) });
    }
    return merged;
  }
}

/** A plain loop, since a typed array's `map` is several times as slow. */
function renumbered(places: Int32Array, numbers: readonly number[]): Int32Array {
  const result = new Int32Array(places.length);
  for (let row = 0; row < places.length; row++) result[row] = numbers[places[row]];
  return result;
}

function joinDailies(parts: readonly DailyAverages[]): DailyAverages {
  return {
    kind: 'daily',
    day: parts[0].day,
    places: concatenated(parts.map((part) => part.places)),
    values: concatenated(parts.map((part) => part.values)),
    averages: concatenated(parts.map((part) => part.averages)),
    increases: concatenated(parts.map((part) => part.increases)),
  };
}
