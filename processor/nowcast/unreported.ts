/** After a week with this many cases, one with none is too unlikely to be chance: e^-10 for a Poisson count. */
const TOO_MANY_FOR_A_ZERO = 10;

/**
 * Whether a week is 0 because nobody reported, as over Christmas. `weekAt` gives that week's figure for 0, the one before
 * for 1, and so on. A level has no chance variation to go by, so any drop to exactly 0 is doubted.
 */
export function isUnreported(weekAt: (back: number) => number, isLevel: boolean): boolean {
  if (weekAt(0) !== 0) return false;
  const before = weekAt(1) || weekAt(2);
  return isLevel ? before > 0 : before >= TOO_MANY_FOR_A_ZERO;
}
