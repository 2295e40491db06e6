import type { Derivations } from '../core/derivations.js';
import { continentWeeks } from './analyses/continent-week.js';
import { coverageClusters } from './analyses/coverage-cluster.js';
import { MEMORY, nowcast } from './nowcast/nowcast.js';
import { rescore } from './nowcast/rescore.js';

export const derivations: Derivations = {
  continentWeeks,
  coverageClusters,
  nowcaster: { memory: MEMORY, estimate: nowcast, rescore },
};
