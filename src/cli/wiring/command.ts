import { loadConfig } from '../../config/load.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { machineOf } from '../../machines/index.js';
import { drawWiring } from './drawing.js';

/** Writes the configuration's wiring to standard output as SVG, and returns the exit status. */
export function wiring(configPath: string): number {
  const config = loadConfig(configPath);
  if (!config.wiring) {
    throw new UserError(
      `${configPath} has no devices, so it is simulated and there is no wiring to draw. Add "devices", and give each signal a device and a terminal under "signals". "cutpress init" lists examples that have both.`,
    );
  }
  process.stdout.write(drawWiring(machineOf(config.program), config.wiring, configPath));
  return EXIT.ok;
}
