import type { Config } from '../../config/config.js';
import { claimHardware } from '../supervisor/claim.js';
import type { ControlProcess } from '../supervisor/control-process.js';
import { createLog } from '../supervisor/log.js';
import { Station } from '../supervisor/machine-proxy.js';
import { supervise } from '../supervisor/supervise.js';

/**
 * Commissioning runs in the same two processes as production, so it fails as safely.
 * `converse` is called before the first scan, and the run ends when it does.
 */
export async function commission(
  config: Config,
  control: ControlProcess,
  converse: (station: Station) => Promise<void>,
): Promise<number> {
  await claimHardware(config);
  const log = createLog('text');
  log.logger.level = 'fatal';
  const station = new Station(config, control);
  void converse(station).then(() => control.shutdown());
  const exitStatus = await supervise(station, control, log.logger, { commissioning: true });
  await log.flush();
  return exitStatus;
}
