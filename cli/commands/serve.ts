import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { EmptyDatabase } from '../../sink/reading/snapshot.js';
import { interruption } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { type ServeOptions, withDashboard } from '../with-dashboard.js';

export async function run(options: ServeOptions): Promise<number> {
  const messages = new Messages();
  try {
    await withSnapshot({ db: options.db }, () => {});
  } catch (error) {
    // A sink may well start after the dashboard, but someone else's file is a mistake.
    if (!(error instanceof EmptyDatabase)) throw error;
    messages.notice(`there is no data in ${options.db} yet; the dashboard shows it as soon as there is`);
  }
  await withDashboard({ ...options, serve: true }, messages, interruption(), async () => ({ keepServing: true }));
  return 0;
}
