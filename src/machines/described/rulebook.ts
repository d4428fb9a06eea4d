import { holds, spelt, type Condition } from '../../model/condition.js';
import type { Cylinder, DescribedRule } from '../../model/description.js';
import type { Interlock, Rulebook } from '../../model/rulebook.js';
import type { Scan } from '../../model/scan.js';
import type { Sequence } from '../../model/sequence.js';
import type { Levels } from '../../model/signals.js';
import { text } from '../../model/text.js';
import { CycleInterlock } from '../../safety/cycle-interlock.js';
import type { DescribedRun } from '../../safety/described-run.js';
import { ProgramInterlock } from '../../safety/program-interlock.js';
import { stopPhrase } from './tracker.js';

export function rulebookOf(sequence: Sequence): Rulebook {
  const { rules, cylinders, steps } = sequence.description;
  const isStopped = ({ halt, inputs }: Scan): boolean => halt || sequence.stopIn(inputs) !== null;
  return {
    interlocks: [...cylinders.flatMap(oneCoil), ...rules.map((rule) => ownRule(rule, isStopped))],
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

/** A stop turns everything off, whatever a rule would have on. */
function ownRule(rule: DescribedRule, isStopped: (scan: Scan) => boolean): Interlock {
  if ('never' in rule) {
    const words = spelt(rule.never);
    return {
      rule: text(`never ${words}`, `nunca ${words}`),
      remedy:
        'Switch the output off in the scan in which the rest comes true. A sensor may change in any scan.',
      isBroken: (next, _, scan) => !isStopped(scan) && isTrue(rule.never, next, scan),
    };
  }
  const { start, output, level, onlyIf } = rule;
  const words = spelt(onlyIf);
  return {
    rule: text(`${start} starts only if ${words}`, `${start} solo empieza si ${words}`),
    remedy: `Make the step before it wait for ${words}.`,
    isBroken(next, previous, scan, run) {
      if (next[output] !== level || previous[output] === level) return false;
      const { ended } = (run ?? {}) as Partial<DescribedRun>;
      const isDropped = !level && (!run || ended === 'hands off' || isStopped(scan));
      return !isDropped && !isTrue(onlyIf, next, scan);
    },
  };
}

/** Tries the outputs first, so that the proof branches on no input that cannot matter. */
function isTrue(condition: Condition, outputs: Levels, { inputs }: Scan): boolean {
  const byOutputs = holds(condition, (name) => outputs[name]);
  return byOutputs ?? holds(condition, (name) => outputs[name] ?? inputs[name]) === true;
}
