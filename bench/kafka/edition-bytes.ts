import { COMPRESSIONS, DEFAULT_COMPRESSION } from '../../log/kafka/settings.js';
import type { Broker } from '../../scripts/kafka/broker.js';
import { measure, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

const FORMS = { single: [], packed: ['--packed'] };

/** What one edition adds to the two topics on the broker's disk. Each is sent whole, however little has changed. */
export function editionBytes(bench: Workbench, broker: Broker): void {
  for (const [form, formFlags] of Object.entries(FORMS)) {
    for (const compression of COMPRESSIONS) {
      const prefix = `${form}-${compression}`;
      const flags = ['--brokers', broker.address, '--topic-prefix', prefix, '--compression', compression, ...formFlags];
      measure(replaying(bench.multiple(1), bench.path('kafka.db'), ...flags));
      const [events, results] = ['events', 'results'].map((log) => broker.storedBytes(`${prefix}.${log}`) / 1e6);
      const parts = `${events.toFixed(2)} of events, ${results.toFixed(2)} of results`;
      const name = compression === DEFAULT_COMPRESSION ? `${compression} (the default)` : compression;
      console.log(`1×, ${form} rows, ${name}: ${(events + results).toFixed(2)} MB (${parts})`);
    }
  }
}
