import { withoutAccents } from '../../model/text.js';
import { addressOf, spellingOf, type Ladder, type Network } from '../../logic/ladder/syntax.js';

/** Returns a function that finds plain text in the networks' titles, comments, addresses and names. */
export function searchOf({ blocks, symbols }: Ladder): (wanted: string) => Set<Network> {
  const index = blocks
    .flatMap(({ networks }) => networks)
    .map((network) => {
      const operands = network.instructions
        .flatMap(({ operands }) => operands)
        .flatMap((operand) => [spellingOf(operand), symbols[addressOf(operand)] ?? '']);
      return { network, words: [network.title, network.comment, ...operands].map(plain) };
    });
  return (wanted) => {
    const sought = plain(wanted);
    const found = index.filter(({ words }) => words.some((one) => one.includes(sought)));
    return new Set(found.map(({ network }) => network));
  };
}

function plain(words: string): string {
  return withoutAccents(words).replace(/\s+/g, ' ').trim().toLowerCase();
}
