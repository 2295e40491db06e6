import { asFlags, type OptionValues } from '../../core/remedy.js';
import { listed, shortened } from '../../core/wording.js';
import type { Note } from '../note.js';
import type { EditionSummary } from '../ordering/read-edition.js';
import type { ValueSummary } from './value-summary.js';

/** What a test saw, and the options that would mend it. A note, a refusal and the suggestion each show findings. */
export interface Finding extends Note {
  /** In place of `mend`, where only the user can say. */
  readonly question?: Question;
  /** The columns that the `--sum` of its mend would add over. */
  readonly addsOver?: readonly string[];
}

/** Which column an option should name or, for `where`, which text of its `column`. */
export interface Question {
  readonly option: 'date' | 'value' | 'where';
  readonly column?: string;
  readonly candidates: readonly string[];
  readonly hint?: string;
}

/** A test gives a finding, or only its text, or nothing. Its name in its table is the finding's kind. */
export type Test<Summary> = (summary: Summary) => Omit<Finding, 'kind'> | string | false | undefined;
export type Tests<Summary = EditionSummary> = Readonly<Record<string, Test<Summary>>>;

/** All that is known of an edition once its last day has gone by. */
export type FullSummary = EditionSummary & { readonly values: ValueSummary };

/** `seen`, and then the flags to add if the `doubt` is true. */
export function mendable(seen: string, doubt: string, mend: OptionValues): Omit<Finding, 'kind'> {
  return { text: `${seen}. If ${doubt}, add ${asFlags(mend)}`, mend };
}

export function quoted(texts: readonly string[], limit = 3): string {
  return listed(
    texts.map((text) => `"${shortened(text, 60)}"`),
    limit,
  );
}
