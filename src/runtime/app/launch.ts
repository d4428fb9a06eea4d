import { ControlProcess } from '../supervisor/control-process.js';
import { keepHeapSmall } from '../supervisor/process-tuning.js';

/** The control process loads while the supervisor does. Nothing, not even a blocked log, outlives it. */
export async function launch(start: (control: ControlProcess) => Promise<number>): Promise<void> {
  const child = new ControlProcess();
  keepHeapSmall();
  try {
    process.exit(await start(child));
  } finally {
    child.shutdown();
  }
}
