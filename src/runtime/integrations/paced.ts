import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Runs `task` when called, one run at a time and `gapMs` apart. Calls in between share one more run.
 * A run that fails is not repeated before the next call.
 */
export function paced(gapMs: number, task: () => Promise<void>): () => void {
  let wanted = false;
  let running = false;

  async function run(): Promise<void> {
    running = true;
    while (wanted) {
      wanted = false;
      // A lost broker and a failing store each raise a warning of their own.
      await task().catch(() => undefined);
      await sleep(gapMs, undefined, { ref: false });
    }
    running = false;
  }

  return () => {
    wanted = true;
    if (!running) void run();
  };
}
