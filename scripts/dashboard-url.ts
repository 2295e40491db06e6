import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';

/** The address that a starting `epistream serve` announces in its first line. */
export async function dashboardUrlOf(server: ChildProcessWithoutNullStreams): Promise<string> {
  const line = String(await once(server.stderr, 'data'));
  const url = /http\S+/.exec(line)?.[0];
  if (!url) throw new Error(`the dashboard did not start: ${line}`);
  return url;
}
