import type { Derivations } from '../core/derivations.js';
import { continentWeeks } from './analyses/continent-week.js';
import { coverageClusters } from './analyses/coverage-cluster.js';

export const derivations: Derivations = { continentWeeks, coverageClusters };
