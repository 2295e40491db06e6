import { isDeepStrictEqual } from 'node:util';
import { SOURCE } from '../../core/edition.js';
import type { OptionValues } from '../../core/remedy.js';
import type { Table } from '../interpreting/survey-file.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import { Header } from '../scanning/header.js';
import { type Column, surveyColumns } from './columns.js';
import type { Finding, Question } from './finding.js';
import { type Guess, guessColumns } from './guess-columns.js';

const MOST_MENDS = 10;
/** So many answers to the first question are tried, and one fewer to each further one. */
const ANSWERS_TRIED = 3;

/** Reads the files with some options, and gives all that it finds. A refusal is a finding of that kind. */
export type Trial = (options: OptionValues) => Promise<readonly Finding[]>;

/** Each of its questions has a placeholder among its options. */
export interface Command extends Guess {
  /** The columns that its `--sum` adds over. */
  readonly addsOver?: readonly string[];
  /** Why it would still be refused, if it would. */
  readonly refusal?: string;
}

/** The columns of a file of no known layout, and a command that has been tried on it. It has none without dates. */
export async function suggest(table: Table, trial: Trial): Promise<{ columns: readonly Column[]; command?: Command }> {
  const { header, sheet, input } = table;
  const survey = surveyColumns(table);
  const headerless = survey.columns.some(({ name, kind }) => kind === 'dates' && couldBeDateOrWeek(name));
  const nameless = new Header(Array(header.names.length).fill(''), header.line);
  const { columns, sample } = headerless ? surveyColumns({ ...table, header: nameless }) : survey;
  const guess = guessColumns(columns, sample);
  if (!guess) return { columns };
  const options = { source: sourceNameOf(input.name), sheet, headerless, ...guess.options };
  const command = await completed({ ...guess, options }, trial, ANSWERS_TRIED);
  // A later mend may have narrowed one of the columns down to a single text, and left nothing to add.
  const isFixed = (name: string): boolean =>
    [command.options.where].flat().some((one) => `${one}`.startsWith(`${name}=`));
  const addsOver = command.addsOver?.filter((name) => !isFixed(name));
  const sum = Boolean(addsOver?.length);
  return {
    columns,
    command: { ...command, options: { ...command.options, sum }, addsOver: sum ? addsOver : undefined },
  };
}

/** Tries a command, and takes in what the findings ask for, one at a time, until they ask for nothing new. */
async function completed(start: Command, trial: Trial, answersTried: number): Promise<Command> {
  let command = start;
  for (let mends = 0; command.questions.length === 0; mends++) {
    const { options } = command;
    const findings = await trial(options);
    const questions = findings.flatMap(({ question }) => question ?? []).slice(0, 1);
    const next = findings.find(({ mend }) => mend && !isDeepStrictEqual(merged(options, mend), options));
    if (questions.length > 0) command = { ...command, questions };
    else if (next?.mend && mends < MOST_MENDS)
      command = { options: merged(options, next.mend), questions, addsOver: next.addsOver ?? command.addsOver };
    else return { ...command, refusal: findings.find(({ kind }) => kind === 'refusal')?.text };
  }
  const [question] = command.questions;
  const answers: Command[] = [];
  for (const text of question.candidates.slice(0, answersTried)) {
    const options = merged(command.options, answered(question, text));
    answers.push(await completed({ ...command, options, questions: [] }, trial, answersTried - 1));
  }
  // What the values are may be different for an answer that was not tried.
  const isOpen = (key: string): boolean =>
    answers.length < question.candidates.length && (key === 'level' || key === 'cumulative');
  let options = merged(command.options, answered(question));
  for (const [key, given] of Object.entries(answers[0]?.options ?? {})) {
    const shared = [given].flat().filter((one) => answers.every((other) => [other.options[key]].flat().includes(one)));
    if (shared.length > 0 && !isOpen(key))
      options = merged(options, { [key]: Array.isArray(given) ? shared.map(String) : given });
  }
  const further = answers.find(({ questions }) => questions.length > 0)?.questions ?? [];
  for (const one of further) options = merged(options, answered(one));
  return { options, questions: [question, ...further], addsOver: options.sum ? answers[0]?.addsOver : undefined };
}

/** The option that an answer gives, or its placeholder. */
function answered({ option, column }: Question, text?: string): OptionValues {
  return option === 'where' ? { where: [`${column}=${text ?? 'TEXT'}`] } : { [option]: text ?? 'COLUMN' };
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

function sourceNameOf(fileName: string): string {
  const words = fileName.replace(/\..*/, '').match(/\p{L}[\p{L}\p{N}]*/gu) ?? [];
  const name = words.slice(0, 3).join('-').toLowerCase();
  return name === '' || Object.values<string>(SOURCE).includes(name) ? 'mine' : name;
}
