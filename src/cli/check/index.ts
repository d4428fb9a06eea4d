import type { Config } from '../../config/config.js';
import { setupOf } from '../../model/program.js';
import { ownLadderWarnings } from '../../logic/warnings/index.js';
import { machineOf } from '../../machines/index.js';
import { busAdvice } from './bus.js';
import { deadTerminalHazard, unwatchedHazard } from './fail-safe.js';
import { gpioAdvice } from './gpio.js';
import { ladderReport } from './ladder.js';
import { manualAddressAdvice } from './manual-addresses.js';
import { startWarnings } from './start.js';
import { stopReport } from './stop.js';

/** All that is worth saying about a valid configuration, in paragraphs. */
export function adviceOn(config: Config): string[] {
  const paragraphs = [
    stopReport(config.program),
    hazardsOf(config).map((hazard) => `Warning: ${hazard}`),
    gpioAdvice(config),
    [...busAdvice(config), ...manualAddressAdvice(config.wiring)],
    startWarnings(config),
    ownLadderWarnings(machineOf(config.program), config.program).map((one) => `Warning: ${one}`),
    [ladderReport(config)],
  ];
  return paragraphs.map((lines) => lines.join('\n')).filter(Boolean);
}

function hazardsOf({ program, wiring }: Config): string[] {
  const machine = machineOf(program);
  const ofWiring = wiring && [
    ...wiring.terminals.map((terminal) => deadTerminalHazard(machine, wiring, terminal)),
    unwatchedHazard(machine, wiring),
  ];
  const ofMachine = machine.advice?.(setupOf(machine, program));
  return [...(ofWiring ?? []), ...(ofMachine ?? [])].filter((hazard) => hazard !== null);
}
