import { ControlProcess } from '../supervisor/control-process.js';
import { keepHeapSmall } from '../supervisor/process-tuning.js';

/**
 * Forks the control process first, so that both processes load at once. The explicit exit keeps
 * anything, even a blocked log, from outliving the run.
 */
export async function launch(start: (control: ControlProcess) => Promise<number>): Promise<void> {
  const child = new ControlProcess();
  keepHeapSmall();
  try {
    process.exit(await start(child));
  } finally {
    child.shutdown();
  }
}
