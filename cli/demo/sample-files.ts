import { dayOf, type Span } from '../../core/calendar.js';
import { centresFile, italyCaseFiles, populationFile, vaccineFiles } from './italy-files.js';
import { ecdcFile, jhuFile } from './world-files.js';

const span = (first: string, last: string): Span => ({ firstDay: dayOf(first), lastDay: dayOf(last) });

/** Real files skip the odd day, and correct an overcount with a negative value. */
function withOddities(ecdc: string): string {
  const lines = ecdc.split('\n').filter((_, index) => index % 5000 !== 100);
  return lines.map((line, index) => (index % 7000 === 200 ? line.split(',').with(4, '-3').join(',') : line)).join('\n');
}

/** A made-up file for every built-in source, by file name. */
export function sampleFiles(seed: number): Map<string, string> {
  const cases = italyCaseFiles(span('2020-02-24', '2021-05-19'), seed);
  const vaccines = vaccineFiles(span('2020-12-27', '2021-05-19'), seed);
  return new Map([
    ['ecdc.csv', withOddities(ecdcFile(60, span('2020-01-15', '2020-12-10'), seed))],
    ['jhu.csv', jhuFile(40, span('2020-01-22', '2020-10-20'), seed + 1)],
    ['italy-national.csv', cases.national],
    ['italy-regions.csv', cases.regions],
    ['population.csv', populationFile(seed)],
    ['vaccine-centres.csv', centresFile(seed)],
    ['vaccine-doses.csv', vaccines.doses],
    ['vaccine-summary.csv', vaccines.summary],
  ]);
}

/** An ECDC file as it might have stood some days earlier: without the latest days, and with late reports missing. */
export function earlierEcdcFile(file: string): string {
  const [header, ...lines] = file.trimEnd().split('\n');
  const earlier = lines.flatMap((line, index) => {
    const cells = line.split(',');
    const [dayOfMonth, month] = [Number(cells[1]), Number(cells[2])];
    if (month === 12 && dayOfMonth > 3) return [];
    if (month >= 11 && index % 3 === 0) cells[4] = String(Math.round(Number(cells[4]) * 0.6));
    return [cells.join(',')];
  });
  return `${[header, ...earlier].join('\n')}\n`;
}
