import { all, any, not, type Condition } from '../../../model/condition.js';
import { RUNTIME_BITS } from '../../../model/ladder-spec.js';
import type { Sequence } from '../../../model/sequence.js';
import type { Listing } from './listing.js';
import { roundWord, stepBit } from './memory.js';

/** Names every signal, step and word, and turns conditions of names into conditions of addresses. */
export class Symbols {
  private readonly contacts = new Map<string, Condition>();

  constructor(listing: Listing, { description, steps: stages, words }: Sequence) {
    const { inputs, outputs, job, blocks } = description;
    for (const { name, about, address, closed } of inputs) {
      listing.name(address, name, `${about.en}${closed ? ' (normally closed: 1 at rest)' : ''}`);
      this.contacts.set(name, closed ? not(address) : address);
    }
    for (const { name, about, address } of outputs) {
      this.contacts.set(name, listing.name(address, name, about.en));
    }
    stages.forEach(({ name, actions, isHoming }, at) => {
      const symbol = isHoming ? `Homing${at - description.steps.length + 1}` : name;
      listing.name(
        stepBit(at),
        symbol,
        `${isHoming ? 'homing' : `step ${at + 1}`} ${actions.join(' ')}`,
      );
    });
    listing.name(RUNTIME_BITS.halt, 'Halt', 'from cutpress: a fault or a stop command');
    listing.name(RUNTIME_BITS.finish, 'Finish', 'from cutpress: stop after this part');
    listing.name(RUNTIME_BITS.job, 'JobEntered', 'from cutpress: a job is entered');
    for (const { address, field, timer } of words) {
      const unit = timer ? `, in steps of ${timer.baseMs} ms` : '';
      listing.name(
        address,
        field,
        `from cutpress: the job's ${job[field]?.about.en ?? field}${unit}`,
      );
    }
    blocks.forEach(({ first, last }, block) => {
      listing.name(
        roundWord(block),
        `Round${block + 1}`,
        `the round of steps ${first + 1} to ${last + 1}`,
      );
    });
  }

  of(condition: Condition): Condition {
    if (typeof condition === 'boolean') return condition;
    if (typeof condition === 'string') return this.contacts.get(condition) ?? false;
    if ('not' in condition) return not(this.of(condition.not));
    return (condition.join === 'and' ? all : any)(...condition.of.map((part) => this.of(part)));
  }
}
