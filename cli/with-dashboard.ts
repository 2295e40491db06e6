import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { wholeNumber } from '../core/option-values.js';
import { workerPath } from '../core/workers.js';
import { whenAborted } from './terminal/interruption.js';
import type { Messages } from './terminal/messages.js';

export interface ServeOptions {
  readonly db: string;
  readonly serve?: boolean;
  readonly port: string;
  readonly host: string;
  readonly allowHost?: readonly string[];
  readonly shapes?: readonly string[];
}

/** The folder of the built page. */
export const pageAssets = (): string => dirname(createRequire(import.meta.url).resolve('#page'));

/** Runs `work`; with `--serve`, beside the dashboard, which then stays up until `signal` aborts. */
export async function withDashboard(
  options: ServeOptions,
  messages: Messages,
  signal: AbortSignal,
  work: () => Promise<{ readonly keepServing: boolean }>,
): Promise<void> {
  if (!options.serve) {
    await work();
    return;
  }
  const port = wholeNumber('--port', options.port, 0, 65_535);
  const { startDashboard } = await import('../dashboard/server/start-dashboard.js');
  const dashboard = await startDashboard({
    db: options.db,
    host: options.host,
    port,
    allowedHosts: options.allowHost ?? [],
    shapes: options.shapes ?? [],
    assets: pageAssets(),
    queryProcess: workerPath('query'),
  });
  try {
    messages.say(`The dashboard is at ${dashboard.url} (Ctrl-C stops it)`);
    if ((await work()).keepServing) await whenAborted(signal);
  } finally {
    await dashboard.close();
  }
}
