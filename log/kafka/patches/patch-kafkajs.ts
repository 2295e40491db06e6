import { registerCodecs } from '../compression/codecs.js';
import { askForNamedTopicsOnly } from './ask-for-named-topics-only.js';
import { passUnreadableBatches } from './pass-unreadable-batches.js';
import { quietIdleTimer } from './quiet-idle-timer.js';
import { rejoinBetweenBatches } from './rejoin-between-batches.js';
import { tryEveryBroker } from './try-every-broker.js';

let isPatched = false;

/** kafkajs is no longer maintained, so its faults are mended here, before its first request. */
export function patchKafkajs(): void {
  if (isPatched) return;
  isPatched = true;
  askForNamedTopicsOnly();
  passUnreadableBatches();
  quietIdleTimer();
  registerCodecs();
  rejoinBetweenBatches();
  tryEveryBroker();
}
