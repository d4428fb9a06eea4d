import type { LogicStatus } from '../../runtime/api/index.js';
import { layOut } from '../../logic/ladder/drawing/layout.js';
import { runAddress } from '../../logic/ladder/drawing/power.js';
import { addressOf, type Ladder, type Network } from '../../logic/ladder/syntax.js';

type Values = LogicStatus['values'];

const SWITCHES_ON = /^[=S]I?$/;

/**
 * The network of a coil that has come on between two readings. A real output goes before a flag,
 * then a coil that has power before one that only shares its bit, then the first in the program,
 * since lamps tend to come last.
 */
export function networkThatCameOn(
  ladder: Ladder,
  before: Values,
  now: Values,
): Network | undefined {
  const valueOf = (address: string): number => now[address] ?? 0;
  const risen = ladder.blocks.flatMap((block) =>
    block.networks.flatMap((network) =>
      network.instructions.flatMap(({ mnemonic, operands: [bit], line }) => {
        if (bit?.kind !== 'bit' || !SWITCHES_ON.test(mnemonic)) return [];
        const address = addressOf(bit);
        if (before[address] || !now[address] || now[runAddress(block, network)] === 0) return [];
        const layout = layOut(network, ladder.symbols, valueOf);
        const coil =
          layout.kind === 'rungs' ? layout.elements.find((one) => one.line === line) : undefined;
        const isFed = coil?.inputs.some(({ powered }) => powered) ?? false;
        return { network, rank: 2 * Number(bit.area === 'Q') + Number(isFed) };
      }),
    ),
  );
  return risen.toSorted((a, b) => b.rank - a.rank)[0]?.network;
}
