import { counted, grouped, shortened } from '../../core/wording.js';
import { DEFAULT_BAD_ROW_PERCENT } from '../limits.js';
import type { Note } from '../note.js';
import type { ProducerOptions } from '../options/input-options.js';
import { Refusal } from '../refusal.js';
import type { FileAccount, LineFault } from './file-account.js';

const quoted = ({ line, cause }: LineFault): string => `The first is on line ${line}: ${shortened(cause, 200)}`;

export function totalOf(accounts: readonly FileAccount[], count: 'sound' | 'blank' | 'bad' | 'badInVersions'): number {
  return accounts.reduce((total, account) => total + account[count], 0);
}

/** Refuses an edition whose files have too many bad rows between them, or of which `--where` leaves nothing. */
export function refuseIfUnfit(accounts: readonly FileAccount[], options: ProducerOptions): void {
  const { strict, maxBadRows = DEFAULT_BAD_ROW_PERCENT } = options;
  const bad = totalOf(accounts, 'bad');
  const total = bad + totalOf(accounts, 'sound') + totalOf(accounts, 'badInVersions');
  if (total === 0) throw new Refusal(accounts[0].location, `no row passes --where. ${accounts[0].filteredTexts}`);

  const worst = accounts.reduce((one, other) => (other.bad > one.bad ? other : one));
  if (!worst.firstFault) return;
  const { location, firstFault } = worst;
  if (bad * 100 > total * maxBadRows) {
    const whose = accounts.length === 1 ? 'its' : "the edition's";
    const here = worst.bad < bad ? `, ${grouped(worst.bad)} of them in this file` : '';
    const share = `${grouped(bad)} of ${whose} ${counted(total, 'row')} cannot be read${here}, which is over ${maxBadRows}%`;
    const needed = Math.ceil((bad * 100) / total);
    const higherLimit = bad < total && `--max-bad-rows ${needed} loads the rest`;
    const ways = [firstFault.remedy, higherLimit].filter(Boolean).join('; ');
    const advice = ways && ` (${ways})`;
    const remedy = higherLimit ? { advice, options: { maxBadRows: needed } } : undefined;
    throw new Refusal(location, `${share}. ${quoted(firstFault)}${advice}`, remedy);
  }
  if (strict) {
    throw new Refusal(
      location,
      `it has ${counted(worst.bad, 'bad row')}, and --strict allows none. ${quoted(firstFault)}`,
    );
  }
}

export function* notesOnLines(accounts: readonly FileAccount[]): Generator<Note> {
  const aside = 'set aside (see the table data_issue)';
  for (const { location, bad, sound, firstFault, tail } of accounts) {
    // Leaving a few bad rows out by a condition would only hide them.
    const mend =
      firstFault?.mend?.missing || bad * 100 > (bad + sound) * DEFAULT_BAD_ROW_PERCENT ? firstFault?.mend : undefined;
    if (firstFault)
      yield { kind: 'bad rows', text: `${location}: ${counted(bad, 'bad row')} ${aside}. ${quoted(firstFault)}`, mend };
    if (tail) {
      const lines = `${counted(tail.lines, 'line')} below the last row, from line ${tail.first.line},`;
      yield { kind: 'footnotes', text: `${location}: ${lines} taken for footnotes and ${aside}` };
    }
  }
}
