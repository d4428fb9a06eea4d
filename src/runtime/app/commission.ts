import type { Config } from '../../config/config.js';
import { lockHardware } from '../supervisor/locks.js';
import type { ControlProcess } from '../supervisor/control-process.js';
import { createLog } from '../supervisor/log.js';
import { MachineProxy } from '../supervisor/machine-proxy.js';
import { supervise } from '../supervisor/supervise.js';

/**
 * Runs commissioning in the same two processes as production, so that it fails as safely.
 * `runDialogue` is called before the first scan, and the run ends when it resolves.
 */
export async function commission(
  config: Config,
  control: ControlProcess,
  runDialogue: (proxy: MachineProxy) => Promise<void>,
): Promise<number> {
  await lockHardware(config);
  const log = createLog('text');
  log.logger.level = 'fatal';
  const proxy = new MachineProxy(config, control);
  void runDialogue(proxy).then(() => control.shutdown());
  const exitStatus = await supervise(proxy, control, log.logger, { commissioning: true });
  await log.flush();
  return exitStatus;
}
