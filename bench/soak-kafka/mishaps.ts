import { seededRandom } from '../../cli/demo/random.js';

/** How likely each is to befall one edition. A node takes the longest to come back, so its turn is the rarest. */
const CHANCES = { producer: 0.55, processor: 0.5, sink: 0.7, node: 0.25 };

export interface Mishap {
  readonly victim: keyof typeof CHANCES;
  /** From 0 to 1: how far into the edition. */
  readonly moment: number;
  /** From 0 to 1: picks one of several processors or nodes. */
  readonly which: number;
  /** A node is told to stop, rather than killed. */
  readonly isGraceful: boolean;
}

/** Each call gives the next edition's mishaps. At most one befalls a node, since the cluster needs two of its three. */
export function seededMishaps(seed: number): () => Mishap[] {
  const random = seededRandom(seed);
  return () =>
    (Object.keys(CHANCES) as Mishap['victim'][])
      .filter((victim) => random() < CHANCES[victim])
      .map((victim) => ({
        victim,
        moment: random(),
        which: random(),
        isGraceful: victim === 'node' && random() < 0.4,
      }));
}
