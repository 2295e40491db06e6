import { timestampOf } from '../../core/calendar.js';
import type { Progress, Reporter } from '../../producer/reporter.js';
import { printable } from './printable.js';

const BAR_WIDTH = 24;
const REDRAW_EVERY_MS = 80;
export const CLEAR_LINE = '\r\x1b[2K';

/** All that goes to standard error: lines, and on a terminal a progress bar below them. */
export class Messages implements Reporter {
  private drawnAt: number | undefined;

  /** A command that runs until stopped writes a log, so its lines carry the time. */
  constructor(private readonly style: 'plain' | 'log' = 'plain') {}

  say(text: string): void {
    this.clearProgress();
    process.stderr.write(`${this.style === 'log' ? `${timestampOf(new Date())} ` : ''}${printable(text)}\n`);
  }

  readonly notice = (text: string): void => this.say(`note: ${text}`);

  progress({ task, done, total, detail }: Progress): void {
    const now = performance.now();
    if (!process.stderr.isTTY || now - (this.drawnAt ?? 0) < REDRAW_EVERY_MS) return;
    this.drawnAt = now;
    const share = total ? Math.min(1, done / total) : undefined;
    const filled = Math.round((share ?? 0) * BAR_WIDTH);
    const bar = share === undefined ? '' : `${'█'.repeat(filled).padEnd(BAR_WIDTH, '░')} ${Math.floor(share * 100)}% `;
    const line = printable(`${bar}${task}: ${detail}`);
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clearProgress(): void {
    if (this.drawnAt !== undefined) process.stderr.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
