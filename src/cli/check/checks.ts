// The checks that `cutpress check` runs on a configuration that is already known to be valid.
import type { Config } from '../../config/config.js';
import { readTextFile } from '../../config/files/text-file.js';
import { tokenOf } from '../../config/services.js';
import { ownLadderWarnings } from '../../logic/warnings.js';
import { machineOf } from '../../machines/index.js';
import { nameOf } from '../../machines/parts/cylinder-monitor.js';
import type { Cylinder } from '../../model/description.js';
import { setupOf, type Program } from '../../model/program.js';
import { UserError } from '../../model/errors.js';
import { proveOwnLadder } from '../../verify/prove.js';
import { checkBuses, checkManualAddresses } from './bus.js';
import { deadTerminalHazard, missingWatchdogHazard } from './fail-safe.js';
import { checkGpio } from './gpio.js';

const WITHOUT_COILS: Readonly<Record<Cylinder['valve'], string>> = {
  monostable: 'goes home at once, and lets go of what it holds',
  bistable: 'finishes its stroke, and stays there under pressure',
  'centre-closed': 'stops where it is, with air trapped in it',
};

/** Runs every check, and returns the notes and warnings as paragraphs. */
export function checkReport(config: Config): string[] {
  const paragraphs = [
    stopReport(config.program),
    hazardsOf(config).map((hazard) => `Warning: ${hazard}`),
    checkGpio(config),
    [...checkBuses(config), ...checkManualAddresses(config.wiring)],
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
    missingWatchdogHazard(machine, wiring),
  ];
  const ofMachine = machine.advice?.(setupOf(machine, program));
  return [...(ofWiring ?? []), ...(ofMachine ?? [])].filter((hazard) => hazard !== null);
}

/** Says what each cylinder of a described machine does when its coils are de-energised. */
function stopReport({ description }: Program): string[] {
  if (!description) return [];
  return [
    'A stop, a fault or a power cut turns every output off.',
    ...description.cylinders.map(
      (cylinder) =>
        `  ${nameOf(cylinder).en} is ${cylinder.valve}: it ${WITHOUT_COILS[cylinder.valve]}.`,
    ),
  ];
}

/** These are only warnings, because the service may have a token or file that this user lacks. */
function startWarnings({ http, mqtt }: Config): string[] {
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

/** Proves the user's own ladder, or a described cycle's own rules. Empty if there is neither. */
function ladderReport(config: Config): string {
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
