import { SOURCE } from '../../core/edition.js';
import type { OptionValues } from '../../core/remedy.js';
import type { Table } from '../interpreting/survey-file.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import { Header } from '../scanning/header.js';
import { type Column, surveyColumns } from './columns.js';
import type { Finding } from './finding.js';
import { guessColumns } from './guess-columns.js';
import { RATE, wordsOf } from './vocabulary.js';

const MOST_MENDS = 10;
/** Of a question's candidates, so many are tried, to see which flags hold for all of them. */
const CANDIDATES_TRIED = 3;

/** Reads the files with some options, and gives all that it finds. A refusal is a finding of that kind. */
export type Trial = (options: OptionValues) => Promise<readonly Finding[]>;

export interface Command {
  readonly options: OptionValues;
  /** What only the user can say: each placeholder among the options, and its candidates. */
  readonly questions: ReadonlyArray<{ readonly about: string; readonly candidates: readonly string[] }>;
  /** Why it would still be refused, if it would. */
  readonly refusal?: string;
}

/** The columns of a file of no known layout, and a command that has been tried on it. It has none without dates. */
export async function suggest(found: Table, trial: Trial): Promise<{ columns: readonly Column[]; command?: Command }> {
  const { header, sheet, input } = found;
  let { columns, sample } = surveyColumns(found);
  const headerless = columns.some(({ name, kind }) => kind === 'dates' && couldBeDateOrWeek(name));
  if (headerless)
    ({ columns, sample } = surveyColumns({
      ...found,
      header: new Header(
        header.names.map(() => ''),
        header.line,
      ),
    }));
  const guess = guessColumns(columns, sample);
  if (!guess) return { columns };

  const settle = async (options: OptionValues, open: typeof guess.open, asked: number): Promise<Command> => {
    const ask = async (
      about: string,
      candidates: readonly string[],
      answer: (text: string) => OptionValues,
      rest = open,
    ): Promise<Command> => {
      const placeholder = about === 'value' || about === 'date' ? 'COLUMN' : 'TEXT';
      const tried: Command[] = [];
      for (const text of candidates.slice(0, Math.max(0, CANDIDATES_TRIED - asked)))
        tried.push(await settle(merged(options, answer(text)), rest, asked + 1));
      return inCommon(
        merged(options, answer(placeholder)),
        tried,
        { about, candidates },
        tried.length === candidates.length,
      );
    };
    const [question, ...rest] = open;
    if (question) return ask(question[0], question[1], (name) => ({ [question[0]]: name }), rest);

    let current = options;
    for (let mends = 0; ; mends++) {
      const findings = await trial(current);
      const mended = findings
        .map(({ mend }) => mend && merged(current, mend))
        .find((one) => one && JSON.stringify(one) !== JSON.stringify(current));
      const { choice } = findings.find((one) => one.choice) ?? {};
      if (choice) {
        options = current;
        return ask(choice.column, choice.texts, (text) => ({ where: [`${choice.column}=${text}`] }));
      }
      // Rates can be whole numbers, and then only their name tells.
      const isRate = [current.value, current.where]
        .flat()
        .some((name) => RATE.test(wordsOf(String(name).replace(/^.*?!?=/, ''))));
      const next = mended ?? (isRate ? merged(current, { level: true }) : current);
      if (JSON.stringify(next) === JSON.stringify(current) || mends === MOST_MENDS)
        return { options: current, questions: [], refusal: findings.find(({ kind }) => kind === 'refusal')?.text };
      current = next;
    }
  };
  return {
    columns,
    command: await settle({ source: sourceNameOf(input.name), sheet, headerless, ...guess.options }, guess.open, 0),
  };
}

/** Repeatable options gain values. A mend is not taken if it is at odds with what the values are known to be. */
function merged(options: OptionValues, mend: OptionValues): OptionValues {
  if (mend.level && (options.sum || options.cumulative || options.count)) return options;
  const entries = Object.entries(mend).map(([key, given]) => [
    key,
    Array.isArray(given) ? [...new Set([options[key] || [], given].flat())] : given,
  ]);
  return { ...options, ...Object.fromEntries(entries) };
}

/** The command with a placeholder, and whatever every answer that was tried came to need. */
function inCommon(
  open: OptionValues,
  tried: readonly Command[],
  question: Command['questions'][number],
  wereAllTried: boolean,
): Command {
  let options = open;
  for (const [key, given] of Object.entries(tried[0]?.options ?? {})) {
    const shared = [given].flat().filter((one) => tried.every((other) => [other.options[key]].flat().includes(one)));
    const restsOnAnswer = !wereAllTried && (key === 'level' || key === 'cumulative');
    if (shared.length > 0 && !restsOnAnswer)
      options = merged(options, { [key]: Array.isArray(given) ? (shared as string[]) : given });
  }
  const further = tried[0]?.questions.filter(({ about }) =>
    tried.every(({ questions }) => questions.some((one) => one.about === about)),
  );
  return { options, questions: [question, ...(further ?? [])] };
}

function sourceNameOf(fileName: string): string {
  const name = (
    fileName
      .replace(/\..*/, '')
      .toLowerCase()
      .match(/\p{L}[\p{L}\p{N}]*/gu) ?? []
  )
    .slice(0, 3)
    .join('-');
  return name === '' || Object.values<string>(SOURCE).includes(name) ? 'mine' : name;
}
