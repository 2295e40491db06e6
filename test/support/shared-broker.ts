import { Broker } from '../../scripts/kafka/broker.js';
import { canStartBroker } from './prerequisites.js';

export default async function startSharedBroker({ provide }) {
  const broker = canStartBroker && !process.env.KAFKA_BROKERS ? await Broker.create(0) : undefined;
  provide('brokers', broker?.address ?? process.env.KAFKA_BROKERS ?? '');
  return () => broker?.remove();
}
