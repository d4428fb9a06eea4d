import { writeFileSync } from 'node:fs';
import { refusal } from '../config/files/problems.js';
import { FileError } from '../config/files/text-file.js';
import { readYamlFile } from '../config/files/yaml-file.js';
import { userLadder } from '../config/ladder.js';
import { ladderProblems, readConfig } from '../config/load.js';
import { machineOf } from '../machines/index.js';
import { hasChart } from '../model/machine.js';
import { EXIT, UserError } from '../model/errors.js';
import { assumptionsOf, claimsOf } from '../verify/explain.js';
import { scenarioText } from '../verify/counterexample/scenario.js';
import { logicAlone, prove } from '../verify/prove.js';
import { print } from './print.js';

export interface VerifyOptions {
  readonly ladder?: string | readonly string[];
  readonly rulesOnly?: boolean;
  readonly scenario?: string;
}

/** Runs the proof. A failed proof prints only a scenario, with the findings as its comments. */
export function verify(configPath: string, options: VerifyOptions): number {
  const source = readYamlFile(configPath);
  const { program: configured, watchdogMs } = readConfig(source);
  const ladder =
    options.ladder === undefined ? configured.ladder : userLadder([options.ladder].flat());
  const machine = machineOf(configured);
  const { whyNoLadder } = machine.ladder;
  if (whyNoLadder && ladder)
    throw new UserError(`${configPath}: ${whyNoLadder}. Leave out --ladder.`);
  const isAlone = options.rulesOnly === true || !hasChart(machine) || whyNoLadder !== undefined;
  const logic = isAlone ? logicAlone({ ...configured, ladder }) : 'both';
  const program = { ...configured, ladder, logic };
  // The proof runs the ladder even where the configuration does not.
  const problems = ladderProblems(machine, program);
  if (problems.length > 0) throw refusal(source, problems);

  const proof = prove(machine, program, { watchdogMs });
  const covered = `${proof.states} states and ${proof.transitions} transitions`;
  if (proof.verdict === 'proven') {
    print([`Proven over ${covered}:`, ...claimsOf(machine, program)].join('\n  '));
    print(['Assumed:', ...assumptionsOf(machine, program, proof.gapMs)].join('\n  '));
    return EXIT.ok;
  }
  if (proof.verdict === 'not proven') {
    print(`Not proven: ${proof.reason}.`);
    return EXIT.failed;
  }

  const comments = [
    `Failed after ${covered}.`,
    ...proof.report,
    '"cutpress simulate" fails on these steps until it is mended.',
  ];
  const scenario = scenarioText(machine, proof.counterexample, comments);
  print(scenario.trimEnd());
  if (options.scenario !== undefined) save(options.scenario, scenario);
  return EXIT.failed;
}

function save(path: string, scenario: string): void {
  try {
    writeFileSync(path, scenario);
  } catch (error) {
    throw new FileError(path, error);
  }
}
