/** How long a clean stop may take. The database is safe either way. */
const GRACE_MS = 10_000;

export const INTERRUPTED_EXIT_CODE = 130;

/** A signal that aborts on SIGINT or SIGTERM. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  const stop = (): void => {
    // Under npm, one Ctrl-C arrives twice: from the terminal, and passed on by the parent.
    if (controller.signal.aborted && performance.now() - firstAt > 500) process.exit(INTERRUPTED_EXIT_CODE);
    firstAt ||= performance.now();
    controller.abort();
    setTimeout(() => {
      process.stderr.write(
        `A clean stop took over ${GRACE_MS / 1000} s, so it is cut short. Finished editions are safe\n`,
      );
      process.exit(INTERRUPTED_EXIT_CODE);
    }, GRACE_MS).unref();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}

/** Runs work that ends by throwing the abort of `signal`, and takes that for its normal end. */
export async function untilAborted(signal: AbortSignal, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(signal.aborted && error instanceof Error && error.name === 'AbortError')) throw error;
  }
}

export async function whenAborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve, { once: true }));
}
