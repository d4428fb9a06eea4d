import type { Cylinder } from '../../model/description.js';
import type { Interlock, Rulebook } from '../../model/rulebook.js';
import type { Sequence } from '../../model/sequence.js';
import { text } from '../../model/text.js';
import { CycleInterlock } from '../../safety/cycle-interlock.js';
import { ProgramInterlock } from '../../safety/program-interlock.js';
import { ownRule } from './own-rules.js';
import { stopPhrase } from './tracker.js';

export function rulebookOf(sequence: Sequence): Rulebook {
  const { rules, cylinders, steps } = sequence.description;
  return {
    interlocks: [...cylinders.flatMap(oneCoil), ...rules.map((rule) => ownRule(sequence, rule))],
    runInterlock: steps.length > 0 ? new CycleInterlock(sequence) : new ProgramInterlock(sequence),
    stopReason(inputs) {
      const stop = sequence.stopIn(inputs);
      return stop && stopPhrase(stop);
    },
    mode: (inputs) => (sequence.isManual(inputs) ? 'manual' : 'auto'),
  };
}

function oneCoil({ coils: { out, home } }: Cylinder): Interlock[] {
  if (home === null) return [];
  return [
    {
      rule: text(
        `${out} and ${home} are never on together`,
        `${out} y ${home} nunca se activan a la vez`,
      ),
      remedy: 'Put each of the two as a closed contact in the rung of the other.',
      isBroken: (next) => next[out] === true && next[home] === true,
    },
  ];
}
