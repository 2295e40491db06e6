import type { EditionHeader } from '../../core/edition.js';
import { type MergedResult, type Recipe, type Result, type ResultBody, signaturesOf } from '../../core/result.js';
import type { UserTable } from '../../core/user-table.js';
import { recipeOf } from '../registry.js';
import { EditionRun } from './edition-run.js';

interface Unfinished {
  readonly token: string;
  readonly header: EditionHeader;
  readonly recipe: Recipe;
  readonly run: EditionRun;
  readonly firstPosition: string | undefined;
  /** For each partition that has begun the edition, the serial number of that `begin` among all that this stage has seen. */
  readonly beganAt: Map<number, number>;
}

/** By when they were sent, since old events can be processed again. If that is equal or unknown, by which a partition began first. */
function isOlder(edition: Unfinished, than: Unfinished): boolean {
  const gap = (than.header.sentAt ?? Number.NaN) - (edition.header.sentAt ?? Number.NaN);
  if (gap) return gap > 0;
  return [...edition.beganAt].some(
    ([partition, count]) => count < (than.beganAt.get(partition) ?? Number.NEGATIVE_INFINITY),
  );
}

const hasBegunEverywhere = ({ beganAt, header }: Unfinished): boolean => beganAt.size === header.partitions;

const SUPERSEDED: ResultBody = { kind: 'abort', reason: 'a newer edition superseded it' };

/** Merges the partitions' results and adds the analyses across places. A source's editions come out in order. */
export class AcrossPlacesStage {
  /** In the order of their first result. */
  private readonly editions = new Map<string, Unfinished>();
  /** A slow partition can begin an edition that another has already aborted. */
  private readonly aborted = new Set<string>();
  private beginnings = 0;

  /** `userTables` are those of the analyses that the sink was given. */
  constructor(private readonly userTables: readonly UserTable[] = []) {}

  handle(result: Result): MergedResult[] {
    const { edition: token, partition, position } = result;
    if (this.aborted.has(token)) return [];
    const edition = result.kind === 'begin' ? this.begin(result) : this.editions.get(token);
    if (!edition) return [];
    if (result.kind === 'abort') return [this.finish(edition, result, position)];
    const reason = result.kind === 'begin' && this.disagreement(result.recipe, edition.recipe);
    if (reason) return [this.finish(edition, { kind: 'abort', reason }, position)];
    if (result.kind === 'begin' && this.isOvertaken(edition)) return [this.finish(edition, SUPERSEDED, position)];

    const merged: MergedResult[] = [];
    for (const body of edition.run.accept(partition, result)) {
      if (body.kind === 'begin') merged.push(...this.supersede(edition, position));
      const { source } = edition.header;
      merged.push(body.kind === 'end' ? this.finish(edition, body, position) : { edition: token, source, ...body });
    }
    return merged;
  }

  /** Why a partition's results cannot be stored beside those of the first, if there is a reason. */
  private disagreement(recipe: Recipe, first: Recipe): string | undefined {
    const own = recipeOf([]);
    if (recipe.analysesVersion !== own.analysesVersion || recipe.tables.join() !== own.tables.join()) {
      return 'a processor runs another release of epistream than the sink; upgrade them together';
    }
    const isOtherThanOurs = ({ table, digest }: UserTable): boolean =>
      this.userTables.some((ours) => ours.table === table && ours.digest !== digest);
    const differs =
      signaturesOf(recipe).join() !== signaturesOf(first).join() || recipe.userTables.some(isOtherThanOurs);
    return differs ? 'the roles run different analyses; give each of them the same --analysis files' : undefined;
  }

  private begin(result: Extract<Result, { kind: 'begin' }>): Unfinished {
    const { edition: token, partition, position, header, recipe } = result;
    const edition = this.editions.get(token) ?? {
      token,
      header,
      recipe,
      run: new EditionRun(header),
      firstPosition: position,
      beganAt: new Map<number, number>(),
    };
    edition.beganAt.set(partition, this.beginnings++);
    this.editions.set(token, edition);
    return edition;
  }

  /** Whether the sink is in the middle of a newer edition of its source, which this one must not interrupt. */
  private isOvertaken(edition: Unfinished): boolean {
    return this.othersOfItsSource(edition).some((other) => hasBegunEverywhere(other) && isOlder(edition, other));
  }

  /** Every partition has begun `newer`, so an older edition of that source will never finish. */
  private supersede(newer: Unfinished, position: string | undefined): MergedResult[] {
    return this.othersOfItsSource(newer)
      .filter((other) => isOlder(other, newer))
      .map((older) => this.finish(older, SUPERSEDED, position));
  }

  private othersOfItsSource(edition: Unfinished): Unfinished[] {
    return [...this.editions.values()].filter(
      (other) => other !== edition && other.header.source === edition.header.source,
    );
  }

  private finish({ token, header }: Unfinished, last: ResultBody, position: string | undefined): MergedResult {
    this.editions.delete(token);
    if (last.kind === 'abort') this.aborted.add(token);
    const [oldest] = this.editions.values();
    return { ...last, edition: token, source: header.source, resumeFrom: oldest?.firstPosition ?? position };
  }
}
