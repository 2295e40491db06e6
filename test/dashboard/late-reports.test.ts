import { expect, it } from 'vitest';
import { withLateReports } from '../../dashboard/late-reports.js';

it('takes the floor under a negative count for no late report', () => {
  const rows = [
    { reported: -500, estimate: 0, low: 0, high: 0 },
    { reported: 10, estimate: 14, low: 11, high: 20 },
  ];
  expect(withLateReports(100, rows)).toEqual({ estimate: 104, low: 101, high: 110 });
});

it('keeps the estimate of a level that is below zero', () => {
  expect(withLateReports(-5, [{ reported: -5, estimate: -3, low: -4, high: 0 }])).toEqual({
    estimate: -3,
    low: -4,
    high: 0,
  });
});
