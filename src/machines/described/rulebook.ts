import { given, holds, signalsIn } from '../../model/condition.js';
import { speltWithWords } from '../../model/conditional-outputs.js';
import type { ConditionalOutput, Cylinder } from '../../model/description.js';
import type { JogMove } from '../../model/jog-moves.js';
import type { Interlock, Rulebook } from '../../model/rulebook.js';
import type { Sequence } from '../../model/sequence.js';
import { STATE_TERMS } from '../../model/terms.js';
import { text } from '../../model/text.js';
import { CycleInterlock } from '../../safety/cycle-interlock.js';
import { ProgramInterlock } from '../../safety/program-interlock.js';
import { SetupInterlock } from '../../safety/setup-interlock.js';
import { ownRule } from './own-rules.js';
import { stopPhrase } from './phrases.js';

export function rulebookOf(sequence: Sequence, jogMoves: readonly JogMove[]): Rulebook {
  const { rules, cylinders, conditionals, steps } = sequence.description;
  const interlocks = [
    ...cylinders.flatMap(oneCoil),
    ...rules.map((rule) => ownRule(sequence, rule)),
    ...conditionals.flatMap((one) => onlyWhile(sequence, one)),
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

/** Whether a cycle runs is left open, as a program with times of its own may end one sooner or later. */
function onlyWhile({ outputs }: Sequence, { name, when }: ConditionalOutput): Interlock[] {
  const condition = given(when, { [STATE_TERMS.ready]: true, [STATE_TERMS.faulted]: false });
  const readsSignals = signalsIn(condition).some((one) => !one.startsWith('#'));
  if (!readsSignals || !(outputs.bit(name) & outputs.moving)) return [];
  const words = speltWithWords(when);
  return [
    {
      rule: text(`${name} is on only while ${words}`, `${name} solo se activa mientras ${words}`),
      remedy:
        'Put that condition in series with its coil, below the outputs that the condition reads.',
      isBroken: (next, _, { inputs }) =>
        next[name] === true && holds(condition, (one) => next[one] ?? inputs[one]) === false,
    },
  ];
}
