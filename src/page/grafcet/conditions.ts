import { holds, type Condition } from '../../model/condition.js';
import type { Status } from '../../runtime/api/index.js';

type Signals = Pick<Status, 'inputs' | 'outputs' | 'grafcet'>;

/** Splits a transition condition into the parts that must all hold. */
export function partsOf(condition: Condition): Condition[] {
  const isAll = typeof condition === 'object' && 'join' in condition && condition.join === 'and';
  return isAll ? condition.of.flatMap(partsOf) : [condition];
}

export function isMet(condition: Condition, { inputs, outputs, grafcet }: Signals): boolean {
  const levelOf = (name: string): boolean =>
    inputs[name] === true || outputs[name] === true || grafcet?.terms.includes(name) === true;
  return holds(condition, levelOf) === true;
}
