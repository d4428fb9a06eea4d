import type { Config } from '../../config/config.js';
import { claimHardware } from '../supervisor/locks.js';
import type { ControlProcess } from '../supervisor/control-process.js';
import { createLog } from '../supervisor/log.js';
import { MachineProxy } from '../supervisor/machine-proxy.js';
import { supervise } from '../supervisor/supervise.js';

/**
 * Commissioning runs in the same two processes as production, so it fails as safely.
 * `converse` is called before the first scan, and the run ends when it does.
 */
export async function commission(
  config: Config,
  control: ControlProcess,
  converse: (proxy: MachineProxy) => Promise<void>,
): Promise<number> {
  await claimHardware(config);
  const log = createLog('text');
  log.logger.level = 'fatal';
  const proxy = new MachineProxy(config, control);
  void converse(proxy).then(() => control.shutdown());
  const exitStatus = await supervise(proxy, control, log.logger, { commissioning: true });
  await log.flush();
  return exitStatus;
}
