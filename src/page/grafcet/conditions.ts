import type { Status } from '../../runtime/api/index.js';
import { holds, type Condition } from '../../model/condition.js';

type Seen = Pick<Status, 'inputs' | 'outputs' | 'grafcet'>;

/** The parts of a condition that must all hold. */
export function partsOf(condition: Condition): Condition[] {
  const isAll = typeof condition === 'object' && 'join' in condition && condition.join === 'and';
  return isAll ? condition.of.flatMap(partsOf) : [condition];
}

export function isMet(condition: Condition, { inputs, outputs, grafcet }: Seen): boolean {
  const levelOf = (name: string): boolean =>
    inputs[name] === true || outputs[name] === true || grafcet?.terms.includes(name) === true;
  return holds(condition, levelOf) === true;
}
