// Where jumps, loops, segments and ends take the scan within one block.
import { addressOf, instructionsOf, type Block, type Instruction, type Network } from './syntax.js';

const ENDS = ['END', 'MEND', 'CRET', 'RET'];

/**
 * Maps the index of each instruction that can jump to the index of the instruction after which the
 * scan then continues. The block need not have been checked.
 */
export function jumpTargetsOf(instructions: readonly Instruction[]): Map<number, number> {
  const targets = new Map<number, number>();
  const labelOf = ({ operands }: Instruction): string => operands.map(addressOf).join();
  const labels = new Map(
    instructions.flatMap((one, at) =>
      one.mnemonic === 'LBL' ? [[labelOf(one), at] as const] : [],
    ),
  );
  const loops: number[] = [];
  let exits: number[] = [];

  for (const [at, instruction] of instructions.entries()) {
    const { mnemonic } = instruction;
    if (ENDS.includes(mnemonic)) targets.set(at, instructions.length - 1);
    else if (mnemonic === 'JMP') targets.set(at, labels.get(labelOf(instruction)) ?? at);
    else if (mnemonic === 'FOR') loops.push(at);
    else if (mnemonic === 'LSCR' || mnemonic === 'CSCRE') exits.push(at);
    else if (mnemonic === 'SCRE') {
      for (const exit of exits) targets.set(exit, at);
      exits = [];
    } else if (mnemonic === 'NEXT') {
      const first = loops.pop() ?? at;
      targets.set(first, at).set(at, first);
    }
  }
  return targets;
}

/** For each instruction, whether a jump can skip it. `counts` picks the kinds of jump to consider. */
export function skippable(
  instructions: readonly Instruction[],
  counts: (mnemonic: string) => boolean,
): boolean[] {
  const targets = jumpTargetsOf(instructions);
  let until = -1;
  return instructions.map(({ mnemonic }, at) => {
    const isPassed = at <= until;
    if (counts(mnemonic)) until = Math.max(until, targets.get(at) ?? -1);
    return isPassed;
  });
}

/** The networks that a scan may leave with no power, each with the index of its first instruction. */
export function skippableNetworks(block: Block): Map<Network, number> {
  const isPassed = skippable(instructionsOf(block), () => true);
  const networks = new Map<Network, number>();
  let at = 0;
  for (const network of block.networks) {
    const { length } = network.instructions;
    if (length > 0 && (block.kind !== 'main' || isPassed[at])) networks.set(network, at);
    at += length;
  }
  return networks;
}
