import { describe, expect, it } from 'vitest';
import { dateOf } from '../../core/calendar.js';
import { regionNamed } from '../../producer/layouts/italian-regions.js';
import { dateOrderOf } from '../../producer/options/date-order.js';
import { decideDateOrder, decideDecimalMark } from '../../producer/scanning/conventions.js';
import { couldBeDate, readDate } from '../../producer/scanning/dates.js';
import { readNumber } from '../../producer/scanning/numbers.js';

const outcomeOf = (verdict) => verdict.choice ?? verdict.choices;

describe('dates', () => {
  it.each([
    '2021-01-31',
    '2021-1-31',
    '2021/01/31',
    '20210131',
    '2021-01-31T23:30:00-08:00',
    '2021-01-31 17:00',
    '31 Jan 2021',
    '31-JAN-21',
    'Sunday, January 31st, 2021',
    '31 gennaio 2021',
    '44227',
    '2021-01-31 00:00:00 CET',
    '2021-01-31 00:00:00 +0000 UTC',
    '2021-01-31+01:00',
    '20210131T180000',
    '20210131.0',
    '31JAN2021:00:00:00',
    'Sun Jan 31 2021 00:00:00 GMT+0100 (Central European Time)',
    'domenica 31 gennaio 2021',
    'Jan 31, 2021 6 PM',
    '44227.75',
  ])('reads %s', (text) => expect(dateOf(readDate(text))).toBe('2021-01-31'));

  it.each(['', 'Total', '2021-02-30', '20202020-05-12T17:00:00', '13/13/2021', '2021-01', '2021', '2021-W05'])(
    'rejects "%s"',
    (text) => expect(couldBeDate(text)).toBe(false),
  );

  it.each([
    [['01/02/2021', '13/02/2021'], undefined, 'dmy'],
    [['01/02/2021', '2/13/2021 5:00 PM'], 'dmy', 'mdy'],
    [['01/02/2021'], 'mdy', 'mdy'],
    [['13/01/2021', '1/14/2021', '1/15/2021'], undefined, 'mdy'],
    [['01/01/2021', '01/02/2021'], undefined, ['dmy', 'mdy']],
    [['21-01-31'], undefined, ['dmy', 'ymd']],
    [['21/03/01', '21/03/20'], undefined, ['dmy', 'ymd']],
    [['13-03-21', '28-03-21'], undefined, 'dmy'],
    [['31/01/21'], undefined, 'dmy'],
  ])('decides the order of %j, by convention %s', (cells, convention, order) => {
    expect(outcomeOf(decideDateOrder(cells, convention))).toEqual(order);
  });

  it.each([
    ['DD/MM/YYYY', 'dmy'],
    ['%m/%d/%y %H:%M', 'mdy'],
    ['yy-mm-dd', 'ymd'],
    ['day-first', 'dmy'],
    ['iso', undefined],
  ])('takes the format %s for %s', (format, order) => expect(dateOrderOf(format)).toBe(order));
});

describe('numbers', () => {
  const NO = Number.NaN;
  it.each([
    ['1,234.5', 1234.5, NO],
    ['1.234,5', NO, 1234.5],
    ['1.234', 1.234, 1234],
    ['0.234', 0.234, NO],
    ['1 234', 1234, 1234],
    ["1'234.50", 1234.5, NO],
    ['12,34,567', 1234567, NO],
    ['1.2E+3', 1200, NO],
    ['1.200E+03', 1200, NO],
    ['−5', -5, -5],
    ['(5)', -5, -5],
    ['5-', -5, -5],
    ['１２', 12, 12],
    ['12²', NO, NO],
    ['1e999', NO, NO],
    ['0x10', NO, NO],
    ['n/a', NO, NO],
    ['-', NO, NO],
    ['.e5', NO, NO],
    ['1,23,4', NO, NO],
  ])('reads %s', (text, withPoint, withComma) =>
    expect(readNumber(text, false)).toEqual({ '.': withPoint, ',': withComma }),
  );

  it.each([
    [['1.234', '2.5'], false, '.'],
    [['1.234', '1.234.567'], false, ','],
    [['1.234'], false, ['.', ',']],
    [['1.234'], true, ','],
    [['1.000', '0.000'], true, '.'],
  ])('decides the mark of %j, whole numbers only: %s', (cells, wholeOnly, mark) => {
    expect(outcomeOf(decideDecimalMark(cells, wholeOnly))).toEqual(mark);
  });
});

it.each([
  ['PAB', 'Bolzano'],
  ['BOL', 'Bolzano'],
  ['Provincia Autonoma Bolzano / Bozen', 'Bolzano'],
  ['tre', 'Trento'],
  ['Emilia Romagna', 'Emilia-Romagna'],
  ['FRIULI-VENEZIA GIULIA', 'Friuli Venezia Giulia'],
  ['Valle d’Aosta / Vallée d’Aoste', "Valle d'Aosta"],
  ['Trentino-Alto Adige', undefined],
])('names the region %s', (text, name) => expect(regionNamed(text)).toBe(name));
