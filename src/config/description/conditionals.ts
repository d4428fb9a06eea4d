// Reads the outputs that follow a `while`.
import { signalsIn } from '../../model/condition.js';
import type { ConditionalOutput } from '../../model/description.js';
import type { Path } from '../files/problems.js';
import type { Reader } from './reader.js';

interface Output {
  readonly name: string;
  readonly path: Path;
  readonly while?: string | boolean | undefined;
}

/** Puts each after those that its condition reads, so that one scan settles them all. */
export function readConditionals(reader: Reader, outputs: readonly Output[]): ConditionalOutput[] {
  const given = outputs.filter((output) => output.while !== undefined);
  for (const { name } of given) reader.conditionals.add(name);
  let left = given.map((output) => {
    const path = [...output.path, 'while'];
    return {
      name: output.name,
      path,
      when: reader.condition(output.while, path, 'state') ?? false,
    };
  });

  const ordered: ConditionalOutput[] = [];
  for (;;) {
    const waitsFor = ({ when }: ConditionalOutput): string[] =>
      left.flatMap(({ name }) => (signalsIn(when).includes(name) ? name : []));
    const next = left.find((one) => waitsFor(one).length === 0);
    if (next) {
      ordered.push({ name: next.name, when: next.when });
      left = left.filter((one) => one !== next);
      continue;
    }
    for (const one of left) {
      const message = `this reads ${waitsFor(one).join(' and ')}, and so goes round in a circle. A "while" has no memory: to keep an output on, hold it in the cycle, as in ${one.name}+.`;
      reader.addProblem(one.path, message);
    }
    return ordered;
  }
}
