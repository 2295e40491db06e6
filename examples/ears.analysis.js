// CDC's EARS C2 outbreak detector. Try it: epistream replay us-flu --analysis examples/ears.analysis.js
const BASELINE = 7;
const GAP = 2; // Keeps the start of an outbreak out of its own baseline.
const Z = 3.090232306167813; // The 99.9% quantile of the normal distribution.
const DAY_MS = 86_400_000;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export default {
  table: 'ears',
  description: 'EARS C2: an alarm where a value is far above those from 9 to 3 steps before',
  columns: { threshold: 'real', alarm: 'integer' },
  perPlace: (values, { rx, series }) => {
    const span = (BASELINE + GAP) * (series.cadence === 'weekly' ? 7 : 1) * DAY_MS;
    return values.pipe(
      rx.bufferCount(BASELINE + GAP + 1, 1),
      // Only where no step is missing.
      rx.filter(
        (rows) => rows.length > BASELINE + GAP && Date.parse(rows.at(-1).date) - Date.parse(rows[0].date) === span,
      ),
      rx.map((rows) => {
        const baseline = rows.slice(0, BASELINE).map(({ value }) => value);
        const mean = sum(baseline) / BASELINE;
        const threshold = mean + Z * Math.sqrt(sum(baseline.map((value) => (value - mean) ** 2)) / (BASELINE - 1));
        const { date, value } = rows.at(-1);
        return { date, threshold, alarm: value > threshold ? 1 : 0 };
      }),
    );
  },
};
