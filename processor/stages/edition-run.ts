import type { EditionHeader } from '../../core/edition.js';
import type { DailyRanks, Finding, MergedBody, ResultBody } from '../../core/result.js';
import { applicable } from '../analysis.js';
import { ANALYSES } from '../registry.js';
import { PartitionMerger } from './partition-merger.js';
import { Stepper } from './stepper.js';

type Barrier = Extract<ResultBody, { kind: 'begin' | 'watermark' | 'end' }>;

/** What one partition sent up to a barrier, which every partition must reach before any of it goes on. */
interface Step {
  readonly bodies: readonly ResultBody[];
  readonly barrier: Barrier;
}

const isFinding = (body: ResultBody): body is Finding =>
  body.kind === 'places' || body.kind === 'daily' || body.kind === 'window';
const isStored = (body: MergedBody): boolean => body.kind !== 'window' || body.role !== 'intermediate';

/** The across-places analyses of one edition, fed as the slowest partition's watermark advances. */
export class EditionRun {
  private readonly partitions: Array<{ steps: Step[]; unfinished: ResultBody[] }>;
  private readonly merger: PartitionMerger;
  private readonly analyses: Stepper<Finding, Finding | DailyRanks>;
  private hasBegun = false;

  constructor(header: EditionHeader) {
    this.partitions = Array.from({ length: header.partitions }, () => ({ steps: [], unfinished: [] }));
    this.merger = new PartitionMerger(header.partitions);
    const context = { header, places: this.merger.places };
    this.analyses = new Stepper((findings) =>
      applicable(ANALYSES, header).flatMap((analysis) => analysis.acrossPlaces?.(findings, context) ?? []),
    );
  }

  /** Takes one partition's next result, and returns all that this releases. */
  accept(partition: number, body: ResultBody): MergedBody[] {
    // Issues belong to no window, so once the edition has begun they need wait for nobody.
    if (body.kind === 'issues' && this.hasBegun) return [body];
    const own = this.partitions[partition];
    if (body.kind !== 'begin' && body.kind !== 'watermark' && body.kind !== 'end') {
      own.unfinished.push(body);
      return [];
    }
    own.steps.push({ bodies: own.unfinished, barrier: body });
    own.unfinished = [];
    if (this.partitions.some(({ steps }) => steps.length === 0)) return [];
    return this.release(this.partitions.map(({ steps }) => steps.shift() as Step));
  }

  private release(steps: readonly Step[]): MergedBody[] {
    const { barrier } = steps[0];
    this.hasBegun = true;
    const released: MergedBody[] = [];
    for (const { bodies } of steps) for (const body of bodies) if (body.kind === 'issues') released.push(body);
    const merged = this.merger.merge(steps.map(({ bodies }) => bodies.filter(isFinding)));
    released.push(...merged);
    for (const finding of merged) released.push(...this.analyses.next(finding));
    if (barrier.kind === 'end') released.push(...this.analyses.complete());
    released.push(barrier);
    return released.filter(isStored);
  }
}
