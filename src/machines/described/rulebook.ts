import type { Cylinder } from '../../model/description.js';
import type { JogMove } from '../../model/jog-moves.js';
import type { Interlock, Rulebook } from '../../model/rulebook.js';
import type { Sequence } from '../../model/sequence.js';
import { text } from '../../model/text.js';
import { CycleInterlock } from '../../safety/cycle-interlock.js';
import { ProgramInterlock } from '../../safety/program-interlock.js';
import { SetupInterlock } from '../../safety/setup-interlock.js';
import { ownRule } from './own-rules.js';
import { stopPhrase } from './phrases.js';

export function rulebookOf(sequence: Sequence, jogMoves: readonly JogMove[]): Rulebook {
  const { rules, cylinders, steps } = sequence.description;
  const interlocks = [
    ...cylinders.flatMap(oneCoil),
    ...rules.map((rule) => ownRule(sequence, rule)),
  ];
  const inProduction =
    steps.length > 0 ? new CycleInterlock(sequence) : new ProgramInterlock(sequence);
  return {
    interlocks,
    runInterlock:
      sequence.setupKey === null
        ? inProduction
        : new SetupInterlock(sequence, jogMoves, interlocks, inProduction),
    stopReason(inputs) {
      const stop = sequence.stopIn(inputs);
      return stop && stopPhrase(stop);
    },
    mode: (inputs) =>
      sequence.isInSetup(inputs) ? 'setup' : sequence.isManual(inputs) ? 'manual' : 'auto',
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
