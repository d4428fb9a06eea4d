import { rowOf } from '../instructions/index.js';
import { addressOf, instructionsOf, type Block } from '../syntax.js';
import { lineAt, noteAt, type Position, type Problems } from './problems.js';

/** Warns of a coil, a timer or a counter that is driven from two places. */
export function sharedOutputs(blocks: readonly Block[], problems: Problems): string[] {
  const firsts = new Map<string, Position & { readonly mnemonic: string }>();
  const warnings: string[] = [];
  for (const block of blocks) {
    for (const instruction of instructionsOf(block)) {
      const { mnemonic, operands, line } = instruction;
      const [own] = operands;
      // Micro/WIN itself uses the same L bits over and over.
      if (!own || !rowOf(instruction).actsUnpowered || ('area' in own && own.area === 'L'))
        continue;
      const [address, at] = [addressOf(own), { file: block.file, line, mnemonic }];
      const first = firsts.get(address);
      if (!first) {
        firsts.set(address, at);
      } else if (own.kind === 'bit') {
        const clash = `the coil ${address} is also written on ${lineAt(first, at)}`;
        warnings.push(noteAt(at, `${clash}. The last to run wins`));
      } else {
        const clash = `${address} is also used by the ${first.mnemonic} on ${lineAt(first, at)}`;
        const message = `${clash}. Give each box its own number`;
        if (own.kind === 'timer' && first.mnemonic !== mnemonic) problems.add(at, message);
        else warnings.push(noteAt(at, message));
      }
    }
  }
  return warnings;
}
