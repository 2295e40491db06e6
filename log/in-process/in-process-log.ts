import type { Address } from '../../core/edition.js';
import { Wakeup } from '../../core/wakeup.js';
import type { LogReader, LogWriter, Partitioning } from '../log.js';

/** A bounded queue with one reader. A message can hold a whole day's rows, so the bound is small. */
export class InProcessLog<Message extends Address> implements LogWriter<Message>, LogReader<Message> {
  private readonly queue: Message[] = [];
  private readonly changed = new Wakeup();
  private readerStopped: Error | undefined;

  constructor(
    private readonly partitions = 1,
    private readonly capacity = 6,
  ) {}

  async partitioning(): Promise<Partitioning> {
    const { partitions } = this;
    const partitionOf = (place: string): number => {
      let hash = 0;
      for (let at = 0; at < place.length; at++) hash = (Math.imul(hash, 31) + place.charCodeAt(at)) >>> 0;
      return hash % partitions;
    };
    return { partitions, partitionOf };
  }

  async append(message: Message): Promise<void> {
    while (this.queue.length >= this.capacity && !this.readerStopped) await this.changed.wait();
    if (this.readerStopped) throw this.readerStopped;
    this.queue.push(message);
    this.changed.notify();
  }

  async flush(): Promise<void> {}

  async read(handle: (message: Message) => Promise<void>, signal: AbortSignal): Promise<void> {
    signal.addEventListener('abort', () => this.changed.notify(), { once: true });
    try {
      while (!signal.aborted) {
        const message = this.queue.shift();
        if (!message) {
          await this.changed.wait();
          continue;
        }
        this.changed.notify();
        await handle(message);
      }
    } finally {
      // Writers throw this, and one of them may be the first to report the failure that stopped the reader.
      this.readerStopped = signal.reason ?? new Error('the log is no longer read');
      this.changed.notify();
    }
  }
}
