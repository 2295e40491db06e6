import { interruption, whenAborted } from '../../cli/terminal/interruption.js';
import { causeOf } from '../../core/failure.js';
import { Broker } from './broker.js';

const PORT = 9092;

try {
  const broker = await Broker.create(PORT);
  console.error(`Kafka is listening on ${broker.address}. Ctrl-C stops it and deletes its data.`);
  await whenAborted(interruption());
  await broker.remove();
} catch (error) {
  console.error(`error: cannot run Kafka on 127.0.0.1:${PORT}: ${causeOf(error)}`);
  process.exitCode = 1;
}
