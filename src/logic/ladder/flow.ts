import { addressOf, instructionsOf, type Block, type Instruction, type Network } from './syntax.js';

const ENDS = ['END', 'MEND', 'CRET', 'RET'];

/**
 * For each instruction of a block that can take the scan elsewhere, by its index: the index of the
 * one that it then goes on after. The block need not have been checked.
 */
export function leadsOf(instructions: readonly Instruction[]): Map<number, number> {
  const leads = new Map<number, number>();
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
    if (ENDS.includes(mnemonic)) leads.set(at, instructions.length - 1);
    else if (mnemonic === 'JMP') leads.set(at, labels.get(labelOf(instruction)) ?? at);
    else if (mnemonic === 'FOR') loops.push(at);
    else if (mnemonic === 'LSCR' || mnemonic === 'CSCRE') exits.push(at);
    else if (mnemonic === 'SCRE') {
      for (const exit of exits) leads.set(exit, at);
      exits = [];
    } else if (mnemonic === 'NEXT') {
      const first = loops.pop() ?? at;
      leads.set(first, at).set(at, first);
    }
  }
  return leads;
}

/** For each instruction, whether one that `counts` can jump over it. */
export function passedOver(
  instructions: readonly Instruction[],
  counts: (mnemonic: string) => boolean,
): boolean[] {
  const leads = leadsOf(instructions);
  let until = -1;
  return instructions.map(({ mnemonic }, at) => {
    const isPassed = at <= until;
    if (counts(mnemonic)) until = Math.max(until, leads.get(at) ?? -1);
    return isPassed;
  });
}

/** The networks that a scan may leave with no power, each with the index of its first instruction. */
export function uncertainNetworks(block: Block): Map<Network, number> {
  const isPassed = passedOver(instructionsOf(block), () => true);
  const networks = new Map<Network, number>();
  let at = 0;
  for (const network of block.networks) {
    const { length } = network.instructions;
    if (length > 0 && (block.kind !== 'main' || isPassed[at])) networks.set(network, at);
    at += length;
  }
  return networks;
}
