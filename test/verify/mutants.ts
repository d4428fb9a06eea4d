import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { configFrom } from '../../src/config/load.js';
import { listableSignals } from '../../src/config/signal-names.js';
import { signalSpecs } from '../../src/model/signals.js';
import { parseLadder } from '../../src/logic/ladder/parse.js';
import { addressOf } from '../../src/logic/ladder/syntax.js';
import { loadScenario } from '../../src/sim/scenario/load.js';
import { runScenario } from '../../src/sim/scenario/run.js';
import { scenarioText } from '../../src/verify/counterexample/scenario.js';
import { prove } from '../../src/verify/prove.js';

const OPPOSITE = { LD: 'LDN', LDN: 'LD', A: 'AN', AN: 'A', O: 'ON', ON: 'O' };
const OPPOSITE_TEST = { '=': '<>', '<>': '=', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };
const COILS = ['=', 'S', 'R'];

export const optionsOf = (machine) =>
  listableSignals(machine).filter((name) => signalSpecs(machine)[name].optional);

/** All of the press's options at once take long to prove, so they come in sets that interact. */
export const optionSetsOf = (machine) =>
  machine.name === 'press'
    ? [
        ['TopCam', 'SecondHand', 'GuardOpen', 'StripPresent', 'ClutchEngaged'],
        ['TopCam', 'AutoArm', 'MotorRunning', 'PartOut'],
        ['SelInch', 'Misfeed'],
      ]
    : [optionsOf(machine)];

export const programWith = (machine, fitted, logic = 'both') =>
  configFrom({ machine: machine.name, logic, fitted }).program;

/** Every program that differs from `source` by one change. */
export function mutantsOf(source) {
  const lines = source.split('\n');
  const instructions = parseLadder([{ file: 'shipped', source }])
    .blocks.flatMap((block) => block.networks)
    .flatMap((network) => network.instructions);
  const coils = instructions.filter(({ mnemonic }) => COILS.includes(mnemonic));
  const written = new Set(coils.map(({ operands }) => addressOf(operands[0])));
  const targets = [...written].filter((address) => !address.startsWith('T'));

  function changesTo({ mnemonic, comparison, operands }) {
    const [first, second] = operands.map(addressOf);
    const dropped = mnemonic.startsWith('LD') ? 'LD SM0.0' : '';
    if (mnemonic in OPPOSITE) {
      return [`${OPPOSITE[mnemonic]} ${first}`, ...(first === 'SM0.0' ? [] : [dropped])];
    }
    if (comparison) return [`${mnemonic}${OPPOSITE_TEST[comparison]} ${first}, ${second}`, dropped];
    if (COILS.includes(mnemonic)) {
      const other = targets[(targets.indexOf(first) + 1) % targets.length];
      return [`${mnemonic} ${other}${second ? `, ${second}` : ''}`];
    }
    if (mnemonic === 'TON') return [`TON ${first}, ${(operands[1].value ?? 0) + 1}`];
    return ['EU', 'ED', 'NOT'].includes(mnemonic) ? [''] : [];
  }

  return instructions.flatMap((instruction) =>
    changesTo(instruction).map((change) => ({
      title: `line ${instruction.line}: ${lines[instruction.line - 1].trim()} → ${change || 'nothing'}`,
      source: lines.with(instruction.line - 1, change).join('\n'),
    })),
  );
}

/** Proves `source`. `replay` saves its counter-example in a folder, and runs it as `simulate` does. */
export function attempt(machine, base, source, options = {}) {
  const program = { ...base, ladder: { file: 'mine.awl', source, isShipped: false } };
  const proof = prove(machine, program, options);
  const replay = (folder, corrected = source) => {
    const path = join(folder, 'counter-example.yaml');
    writeFileSync(join(folder, 'mine.awl'), corrected);
    writeFileSync(path, scenarioText(machine, proof.counterexample, proof.report));
    return runScenario(loadScenario(path));
  };
  return { ...proof, program, replay, said: proof.report?.join('\n') ?? proof.reason };
}
