import { readYamlFile } from '../config/files/yaml-file.js';
import { readLadderFiles, shippedLadder } from '../config/ladder.js';
import { machineIn } from '../config/load.js';
import { drawLadder } from '../logic/ladder/drawing/svg.js';
import { parseLadder } from '../logic/ladder/parse.js';
import { ladderWarnings } from '../logic/warnings.js';
import { hasChart } from '../model/machine.js';
import { EXIT, UserError } from '../model/errors.js';
import { print } from './print.js';

/** Prints the program's size and warnings, and returns the exit status. */
export function ladderCheck(...paths: string[]): number {
  const ladder = parseLadder(readLadderFiles(paths), { isPart: true });
  const { blocks, data } = ladder;
  const warnings = ladderWarnings(ladder);
  const networks = blocks.flatMap((block) => block.networks);
  const instructions = networks.flatMap((network) => network.instructions);
  const sizes = [
    counted(blocks, 'block'),
    counted(networks, 'network'),
    counted(instructions, 'instruction'),
    ...(data.length > 0 ? [counted(data, 'initial value')] : []),
    counted(warnings, 'warning'),
  ];
  for (const warning of warnings) print(`Warning: ${warning}`);
  print(`${paths.join(', ')}: ${sizes.join(', ')}`);
  if (!blocks.some(({ kind }) => kind === 'main'))
    print('To run this, add the file with the main block (OB1).');
  return EXIT.ok;
}

export function ladderSvg(...paths: string[]): number {
  process.stdout.write(drawLadder(parseLadder(readLadderFiles(paths), { isPart: true })));
  return EXIT.ok;
}

export function ladderExport(configPath: string): number {
  // Only the machine is read, because the configured ladder may be the file being written.
  const machine = machineIn(readYamlFile(configPath));
  if (!machine.description) {
    const { file } = shippedLadder(machine);
    throw new UserError(`${configPath}: this machine is built in. Copy its program from ${file}.`);
  }
  if (!hasChart(machine)) {
    throw new UserError(`${configPath}: this machine has no cycle to write as a ladder. Add one.`);
  }
  const { whyNoLadder } = machine.ladder;
  if (whyNoLadder) {
    throw new UserError(`${configPath}: ${whyNoLadder}. "cutpress verify" proves its statechart.`);
  }
  process.stdout.write(shippedLadder(machine).source);
  return EXIT.ok;
}

function counted(items: readonly unknown[], noun: string): string {
  return `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
}
