// Finds whether a program can remember a signal in a way that bears on its outputs. This goes by
// whole networks, so that it takes no longer than reading the program does.
import { operandsAt } from './address.js';
import { jumpTargetsOf } from './flow.js';
import { readBy, writtenBy } from './footprint.js';
import { placesOf, type Place } from './memory.js';
import { instructionsOf, type Ladder } from './syntax.js';

interface Rung {
  readonly reads: readonly Place[];
  readonly writes: readonly Place[];
  /** The network decides which others run. */
  readonly steers: boolean;
  /** The network writes something other than a plain coil, which the next scan would write anew. */
  readonly latches: boolean;
}

/**
 * Returns a test of whether an address reaches any memory on which these outputs depend. A contact
 * that is only in series with an output's coil does not: once it closes, the output is back.
 */
export function remembersIn(
  ladder: Ladder,
  outputs: readonly string[],
): (address: string) => boolean {
  const rungs = rungsOf(ladder);
  const writers = new Map<Place, Rung[]>();
  for (const rung of rungs) {
    for (const place of rung.writes)
      if (!writers.get(place)?.push(rung)) writers.set(place, [rung]);
  }
  const ofOutputs = operandsAt(outputs).flatMap(placesOf);
  const bearing = new Set([
    ...rungs.filter(({ steers }) => steers),
    ...ofOutputs.flatMap((place) => writers.get(place) ?? []),
  ]);
  const read = new Set<Place>();
  // A set's iterator also visits what is added on the way.
  for (const { reads } of bearing) {
    for (const place of reads) {
      if (!read.has(place)) for (const writer of writers.get(place) ?? []) bearing.add(writer);
      read.add(place);
    }
  }
  const remembered = new Set(
    [...bearing]
      .filter(
        ({ steers, latches, writes }) => steers || latches || writes.some((one) => read.has(one)),
      )
      .flatMap(({ reads }) => reads),
  );
  return (address) =>
    operandsAt([address])
      .flatMap(placesOf)
      .some((place) => remembered.has(place));
}

function rungsOf({ blocks }: Ladder): Rung[] {
  return blocks.flatMap((block) => {
    const all = instructionsOf(block);
    const jumps = new Set([...jumpTargetsOf(all).keys()].map((at) => all[at]));
    return block.networks.map(({ instructions }) => ({
      reads: instructions.flatMap(readBy).flatMap(placesOf),
      writes: instructions.flatMap(writtenBy).flatMap(placesOf),
      steers: instructions.some((one) => jumps.has(one) || one.mnemonic === 'CALL'),
      latches: instructions.some(
        (one) => writtenBy(one).length > 0 && !one.mnemonic.startsWith('='),
      ),
    }));
  });
}
