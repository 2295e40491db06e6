/** The columns that tell one row of a table from another, wherever the table has them. */
const IDENTIFYING = 'analysis source date week month method k place continent region age supplier category'.split(' ');

function isClose(found, wanted) {
  const [a, b] = [found ?? '', wanted ?? ''].map(String);
  if (a === '' || b === '' || Number.isNaN(Number(a) + Number(b))) return a === b;
  return Math.abs(a - b) <= 1e-8 * Math.max(1, Math.abs(a), Math.abs(b));
}

/** What differs between two sets of rows, in the wanted columns. Of the clustering methods only the exact one counts. */
export function differences(found, wanted) {
  const relevant = found.filter(({ method = 'optimal' }) => method === 'optimal');
  const keys = IDENTIFYING.filter((name) => name in (wanted[0] ?? {}));
  const keyOf = (row) => keys.map((name) => row[name]).join(' | ');
  const unmatched = new Map(relevant.map((row) => [keyOf(row), row]));
  const faults = relevant.length === wanted.length ? [] : [`${relevant.length} rows, not ${wanted.length}`];
  for (const want of wanted) {
    const row = unmatched.get(keyOf(want));
    unmatched.delete(keyOf(want));
    const wrong = Object.keys(want).filter((name) => !row || !isClose(row[name], want[name]));
    if (wrong.length > 0) faults.push(`${JSON.stringify(row)} is not ${JSON.stringify(want)}`);
  }
  return faults.slice(0, 5);
}
