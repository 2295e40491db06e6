import { messageOf } from '../core/failure.js';
import type { Delivery } from '../pipeline/watching/message.js';
import { runWatch } from '../pipeline/watching/run-watch.js';
import { webhook } from '../pipeline/watching/webhook.js';
import type { SourceStates } from './monitoring/source-states.js';
import type { Messages } from './terminal/messages.js';

/** The default watch beside a follower. It only reads the database, so loading goes on even if it fails. */
export function notifier(
  db: string,
  url: string,
  messages: Messages,
  states: SourceStates,
): { start(): void; stop(): Promise<void> } {
  const { notice } = messages;
  const stopped = new AbortController();
  const destinations = [
    webhook(url, { notice, onFailing: states.noteWatch }),
    {
      deliver: async ({ message }: Delivery) =>
        messages.say(`${message.source}: posted the message of edition ${message.edition}`),
    },
  ];
  let running: Promise<void> | undefined;
  states.noteWatch(false);
  return {
    start() {
      running ??= runWatch({ db, destinations, notice, mayStartOver: true, signal: stopped.signal }).catch(
        (error: unknown) => {
          states.noteWatch(true);
          messages.say(`error: ${messageOf(error)}. Loading goes on, and the messages wait for the next run`);
        },
      );
    },
    async stop() {
      stopped.abort();
      await running;
    },
  };
}
