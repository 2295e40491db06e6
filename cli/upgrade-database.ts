import { FORMAT_VERSION, readFileHeader } from '../sink/schema/format-version.js';
import { Messages } from './terminal/messages.js';

/** Migrates an older database before a command opens it, where the progress can be shown and no time limit applies. */
export async function upgradeDatabase(path: string): Promise<void> {
  const version = readFileHeader(path)?.version ?? 0;
  if (version === 0 || version >= FORMAT_VERSION) return;
  const { upgradeInPlace } = await import('../sink/reading/open-for-reading.js');
  const { RESULT_SCHEMA } = await import('../processor/registry.js');
  const messages = new Messages();
  let tenthsSaid = -1;
  const migrating = (share: number): void => {
    if (tenthsSaid < 0) messages.say(`Upgrading ${path} to format ${FORMAT_VERSION}. It is safe to interrupt`);
    messages.progress({ task: 'upgrading', done: share, total: 1, detail: path });
    const tenths = Math.floor(share * 10);
    // A log has no bar, and a short wait needs no lines.
    if (tenths > Math.max(0, tenthsSaid) && !process.stderr.isTTY && performance.now() > 3000)
      messages.say(`  ${tenths}0%`);
    tenthsSaid = tenths;
  };
  upgradeInPlace(path, RESULT_SCHEMA, { notice: messages.notice, migrating });
  if (tenthsSaid >= 0) messages.say(`Upgraded ${path}, with all its editions`);
}
