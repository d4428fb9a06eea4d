import { loadHardware } from '../config/hardware.js';
import { EXIT } from '../model/errors.js';
import { lockHardware } from '../runtime/supervisor/locks.js';
import { makeSafe, waitForOrphans } from '../runtime/supervisor/make-safe.js';
import { print, printError } from './print.js';

export async function outputsOff(configPath: string): Promise<number> {
  await waitForOrphans();
  const hardware = loadHardware(configPath);
  await lockHardware(hardware);
  const unreached = await makeSafe(hardware);
  for (const problem of unreached) printError(problem);
  if (unreached.length > 0) return EXIT.failed;
  print(hardware.wiring ? 'Outputs are safe.' : 'This configuration has no devices.');
  return EXIT.ok;
}
