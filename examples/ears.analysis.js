// CDC's EARS C2 outbreak detector. Try it: epistream replay us-flu --analysis examples/ears.analysis.js
const BASELINE = 7;
const BACK = BASELINE + 2; // Two steps in between keep the start of an outbreak out of its own baseline.
const Z = 3.090232306167813; // The 99.9% quantile of the normal distribution.

function judge(rows) {
  const baseline = rows.slice(0, BASELINE);
  const mean = baseline.reduce((sum, { value }) => sum + value, 0) / BASELINE;
  const variance = baseline.reduce((sum, { value }) => sum + (value - mean) ** 2, 0) / (BASELINE - 1);
  const threshold = mean + Z * Math.sqrt(variance);
  return { date: rows[BACK].date, threshold, alarm: rows[BACK].value > threshold ? 1 : 0 };
}

export default {
  table: 'ears',
  description: 'EARS C2: an alarm where a value is far above those from 9 to 3 steps before',
  columns: { threshold: 'real', alarm: 'integer' },
  perPlace: (values, { rx, series }) => {
    const spanMs = BACK * (series.cadence === 'weekly' ? 7 : 1) * 86_400_000;
    const hasEveryStep = (rows) => Date.parse(rows[BACK]?.date) - Date.parse(rows[0].date) === spanMs;
    return values.pipe(
      rx.scan((rows, row) => [...rows.slice(-BACK), row], []),
      rx.filter(hasEveryStep),
      rx.map(judge),
    );
  },
};
