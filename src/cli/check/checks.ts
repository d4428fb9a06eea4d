import type { Config } from '../../config/config.js';
import { setupOf, type Program } from '../../model/program.js';
import { ownLadderWarnings } from '../../logic/warnings/index.js';
import { machineOf } from '../../machines/index.js';
import { busAdvice, manualAddressAdvice } from './bus.js';
import { deadTerminalHazard, unwatchedHazard } from './fail-safe.js';
import { gpioAdvice } from './gpio.js';
import type { Cylinder } from '../../model/description.js';
import { nameOf } from '../../machines/parts/cylinder-faults.js';
import { readTextFile } from '../../config/files/text-file.js';
import { tokenOf } from '../../config/token.js';
import { UserError } from '../../model/user-error.js';
import { proveOwnLadder } from '../../verify/own-ladder.js';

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

const WITHOUT_COILS: Readonly<Record<Cylinder['valve'], string>> = {
  monostable: 'goes home at once, and lets go of what it holds',
  bistable: 'finishes its stroke, and stays there under pressure',
  'centre-closed': 'stops where it is, with air trapped in it',
};

/** What a described machine's cylinders do when their coils drop. */
export function stopReport({ description }: Program): string[] {
  if (!description) return [];
  return [
    'A stop, a fault or a power cut turns every output off.',
    ...description.cylinders.map(
      (cylinder) =>
        `  ${nameOf(cylinder).en} is ${cylinder.valve}: it ${WITHOUT_COILS[cylinder.valve]}.`,
    ),
  ];
}

/** Only warnings, as the service may have a token or a file that this user has not. */
export function startWarnings({ http, mqtt }: Config): string[] {
  const attempts = [
    () => tokenOf(http, process.env),
    () => mqtt?.caFile && readTextFile(mqtt.caFile),
  ];
  return attempts.flatMap((attempt) => {
    try {
      attempt();
      return [];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [`Warning: "cutpress run" would not start. ${error.message}`];
    }
  });
}

/** The verdict on a user's own ladder, or on a described cycle's own rules. Empty with neither. */
export function ladderReport(config: Config): string {
  const { ladder, logic, description } = config.program;
  if (!ladder || (ladder.isShipped && !description?.rules.length)) return '';
  const proof = proveOwnLadder(config);
  const subject = ladder.isShipped ? 'the cycle' : ladder.file;
  const verify = `"cutpress verify${logic === 'both' || ladder.isShipped ? '' : ' --rules-only'}"`;
  if (proof.verdict === 'proven') {
    const what = logic === 'both' ? 'the rules, and to equal the statechart' : 'the rules';
    return `${ladder.isShipped ? 'The cycle' : subject} is proven to keep ${what}. ${verify} lists what that assumes.`;
  }
  if (proof.verdict === 'not proven') return `Warning: ${subject} is not proven: ${proof.reason}.`;
  const heading = `Warning: ${subject} fails its proof. ${verify} gives a scenario that shows it.`;
  return [heading, ...proof.report].join('\n  ');
}
