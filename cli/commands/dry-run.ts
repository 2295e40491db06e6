import { dateOf, dateOrNull } from '../../core/calendar.js';
import { asFlags } from '../../core/remedy.js';
import { counted, grouped, listed, shellWord, shortened } from '../../core/wording.js';
import { type Preview, previewInputs, type Suggestion } from '../../pipeline/preview-inputs.js';
import type { InputJob } from '../../pipeline/replay-inputs.js';
import { MOST_TEXTS } from '../../producer/advice/columns.js';
import { quoted } from '../../producer/advice/finding.js';
import { urlOf } from '../../producer/fetching/http/urls.js';
import { INTERRUPTED_EXIT_CODE, untilAborted } from '../terminal/interruption.js';
import type { Messages } from '../terminal/messages.js';
import { commandLine, describeOutcome } from '../terminal/outcomes.js';
import { print } from '../terminal/print.js';
import { printable } from '../terminal/printable.js';
import { tableOf } from '../terminal/table.js';

const NAMES_SHOWN = 5;
const COLUMNS_SHOWN = 30;
const CANDIDATES_SHOWN = 20;

/** `replay --dry-run`. Notes and refusals go where a replay puts them, and the rest to standard output. */
export async function dryRun(job: InputJob, db: string, messages: Messages): Promise<number> {
  const lines: string[] = [];
  const notes: string[] = [];
  let hasRefused = false;
  const reporter = {
    notice: (text: string) => notes.push(`note: ${text}`),
    say: (text: string) => notes.push(text),
    progress: messages.progress.bind(messages),
  };
  await untilAborted(job.signal, () =>
    previewInputs({ ...job, reporter }, (finding, version) => {
      hasRefused ||= finding.kind === 'refused';
      if (finding.kind === 'refused') messages.say(describeOutcome(finding));
      else
        lines.push(
          ...(finding.kind === 'preview'
            ? describePreview(finding, version?.times)
            : describeSuggestion(finding, job, db)),
          '\n',
        );
    }),
  );
  if (job.signal.aborted) return INTERRUPTED_EXIT_CODE;
  messages.clearProgress();
  await print(lines);
  for (const note of notes) messages.say(note);
  messages.say('This was a dry run: nothing was stored');
  return hasRefused ? 1 : 0;
}

function* describePreview(
  { header, keys, firstRows, issues }: Preview,
  times: readonly string[] = [],
): Generator<string> {
  const { source, cadence, isLevel, firstDay, lastDay, rows, places, measures } = header;
  const names = [...new Set(keys.map(({ place }) => `"${place}"`))];
  const totals = keys.filter(({ isTotal }) => isTotal).map(({ place }) => `"${place}"`);
  const populated = keys.filter(({ population }) => population !== undefined).length;
  const isDated = firstDay !== null && lastDay !== null;
  const facts = {
    source,
    editions:
      times.length > 0 &&
      `${grouped(times.length)}, published ${times[0].slice(0, 10)} to ${times.at(-1)?.slice(0, 10)}; this is the newest`,
    cadence: isDated && `${cadence}${isLevel ? ', levels' : ''}`,
    dates: isDated && `${dateOf(firstDay)} to ${dateOf(lastDay)}`,
    rows: grouped(rows),
    places: `${grouped(places)}: ${listed(names, NAMES_SHOWN)}`,
    totals: listed(totals, NAMES_SHOWN),
    population: populated > 0 && `known for ${counted(populated, 'place')}`,
    issues: [...issues].map(([kind, count]) => `${grouped(count)} ${kind}`).join(', '),
  };
  for (const [name, text] of Object.entries(facts)) if (text) yield `${name.padEnd(12)}${printable(text)}\n`;

  const labels = (['place', 'continent', 'age', 'supplier', 'centre'] as const).filter((name) => name in keys[0]);
  const cells = firstRows.map(({ day, key, numbers }) => [
    ...(isDated ? [dateOrNull(day)] : []),
    ...labels.map((name) => key[name] ?? null),
    ...numbers.map((number) => (Number.isNaN(number) ? null : number)),
  ]);
  yield '\n';
  yield* tableOf([...(isDated ? ['date'] : []), ...labels, ...measures], cells);
}

function* describeSuggestion({ files, columns, command }: Suggestion, job: InputJob, db: string): Generator<string> {
  const described = columns.map(({ name, kind, texts }) => [
    shortened(name, 40),
    kind,
    texts.length < MOST_TEXTS ? texts.length : `${MOST_TEXTS}+`,
    texts
      .filter(Boolean)
      .slice(0, 3)
      .map((text) => shortened(text, 24))
      .join(' | '),
  ]);
  yield* tableOf(['column', 'holds', 'distinct', 'such as'], described.slice(0, COLUMNS_SHOWN));
  if (columns.length > COLUMNS_SHOWN) yield `and ${counted(columns.length - COLUMNS_SHOWN, 'more column')}\n`;
  if (!command) {
    const months = columns.some(({ kind }) => kind === 'months') ? ', and months cannot be analysed' : '';
    yield `\nNo column holds days or weeks${months}, so there is no command to suggest\n`;
    return;
  }
  // A location lacks the URL's password and query, without which it would name something else.
  const isCut = (location: string): boolean => urlOf(location) !== undefined && !job.inputs.includes(location);
  const inputs = files.map(({ name, location }) =>
    name === '-' ? name : isCut(location) ? 'URL' : shellWord(location),
  );
  const { options, questions, addsOver, refusal } = command;
  if (questions.length > 0)
    yield '\nFill in the capitals, and check it with --dry-run, whose notes may ask for more:\n';
  else yield refusal ? '\nThis comes nearest to loading it:\n' : '\nThis loads it. To see how, add --dry-run:\n';
  yield `  ${printable(commandLine(['replay', ...inputs, asFlags(options)].join(' '), db))}\n`;
  if (addsOver) yield `--sum adds up the rows that differ in ${printable(listed(addsOver))}\n`;
  for (const { option, column = `--${option}`, candidates, hint } of questions) {
    const answers =
      candidates.length > 0
        ? `the candidates are ${quoted(candidates, CANDIDATES_SHOWN)}`
        : 'no column has numbers that vary';
    yield `${printable(`For ${column}, ${answers}${hint ? `. ${hint}` : ''}`)}\n`;
  }
  if (refusal) yield `It is still refused: ${printable(refusal)}\n`;
}
