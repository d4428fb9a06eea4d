// Follows each cylinder through a stop at every point of the cycle, and through the homing after it.
// With its coils off a cylinder still moves: a spring returns it, or a bistable valve finishes its
// stroke. This finds the rules and the two-hand holds that such moves defeat.
import {
  all,
  given,
  mayHold,
  not,
  signalsIn,
  substituted,
  type Condition,
  type KnownLevels,
} from '../../model/condition.js';
import type { Cylinder, DescribedRule } from '../../model/description.js';
import type { RuleException } from '../../model/ladder-spec.js';
import type { Sequence } from '../../model/sequence.js';
import { HOLD_TO_RUN_RULE } from '../../safety/cycle-interlock.js';
import { JOG_RULES } from '../../safety/setup-interlock.js';
import { cylindersIn, wordsOf } from './own-rules.js';
import {
  anywhere,
  levelsAfterStop,
  levelsInHoming,
  sensorsOver,
  stoppingPointsOf,
  type StoppingPoint,
  type Stroke,
} from './stopping-points.js';

type StartRule = Exclude<DescribedRule, { never: Condition }>;

/** How a rule is defeated at one stopping point. */
interface Defeat {
  readonly occasion: string;
  readonly why: string;
  readonly cure: string;
}

const ON_A_STOP = 'on a stop, a fault or a power cut';
const IN_SETUP = 'in setup, on a stop or on letting go';
const NO_CURE = 'Guard the machine against it, as nothing can keep an output on through a stop.';
const MOST_STEPS_NAMED = 4;

export function exceptionsOf(sequence: Sequence): RuleException[] {
  const points = stoppingPointsOf(sequence);
  const ofRules = sequence.description.rules.flatMap((rule) => {
    const defeatsAt = (point: StoppingPoint): Defeat[] =>
      'never' in rule
        ? defeatsOfNever(sequence, rule.never, point)
        : defeatsOfStart(sequence, rule, point);
    const words = wordsOf(rule).en;
    const inSetup = sequence.setupKey === null ? [] : defeatsAt(anywhere(sequence));
    return [
      ...gathered(words, points, defeatsAt),
      ...inSetup.map(({ why, cure }) => ({ rule: words, when: `${IN_SETUP}, when ${why}`, cure })),
    ];
  });
  const ofHold = gathered(HOLD_TO_RUN_RULE.rule.en, points, (point) =>
    defeatsOfHold(sequence, point),
  );
  return [...ofRules, ...ofHold, ...exceptionsInJogging(sequence)];
}

/** Only a centre-closed valve stops its cylinder where the setter lets go. */
function exceptionsInJogging({ description, setupKey }: Sequence): RuleException[] {
  const drifts = { monostable: 'goes home by its spring', bistable: 'finishes its stroke' };
  return Object.entries(setupKey === null ? {} : drifts).flatMap(([kind, drift]) => {
    const names = description.cylinders
      .filter(({ valve }) => valve === kind)
      .map(({ name }) => name)
      .join(' or ');
    if (!names) return [];
    return {
      rule: JOG_RULES.hold,
      when: `when ${names} ${drift} with the hands free, as its valve is ${kind}`,
      cure: 'Fit a centre-closed valve, or keep hands clear until it has stopped.',
    };
  });
}

/** One exception for each way in which a rule is defeated, with the steps in which that happens. */
function gathered(
  rule: string,
  points: readonly StoppingPoint[],
  defeatsAt: (point: StoppingPoint) => Defeat[],
): RuleException[] {
  const found = new Map<string, { defeat: Defeat; steps: Set<string> }>();
  for (const point of points) {
    for (const defeat of defeatsAt(point)) {
      const entry = found.get(defeat.why) ?? { defeat, steps: new Set<string>() };
      found.set(defeat.why, entry);
      if (point.step) entry.steps.add(point.step.name);
    }
  }
  return [...found.values()].map(({ defeat: { occasion, why, cure }, steps }) => {
    const named = [...steps].slice(0, MOST_STEPS_NAMED).join(', ');
    const where =
      named && `during ${named}${steps.size > MOST_STEPS_NAMED ? ' and other steps' : ''}`;
    return { rule, when: `${[occasion, where].filter(Boolean).join(' ')}, when ${why}`, cure };
  });
}

/** A spring's return stroke counts only if the user named its step as the dangerous one. */
function defeatsOfHold({ description }: Sequence, { step, strokes }: StoppingPoint): Defeat[] {
  if (!step || step.mustHold === false) return [];
  const isNamed = step.place === description.start.holdThrough;
  return strokes.flatMap(({ cylinder: { name, valve }, to }) => {
    const isNamedReturn = isNamed && to === 'home' && valve !== 'centre-closed';
    if (!isNamedReturn && (to === null || valve !== 'bistable')) return [];
    const valves = isNamedReturn ? 'a centre-closed' : 'a monostable or a centre-closed';
    return {
      occasion: '',
      why: `${name} finishes its stroke with the hands free, as its valve is ${valve}`,
      cure: `Give ${name} ${valves} valve.`,
    };
  });
}

function defeatsOfStart(sequence: Sequence, rule: StartRule, point: StoppingPoint): Defeat[] {
  const { output, level } = rule;
  const stroke = point.strokes.find(({ cylinder }) =>
    Object.values(cylinder.coils).includes(output),
  );
  const isSpring = stroke?.cylinder.valve === 'monostable' && !level;
  const end = stroke && (isSpring || stroke.cylinder.coils.home === output ? 'home' : 'out');
  const isUnderWay = stroke && (level || isSpring) && (stroke.to === end || !point.step);
  return [
    !level && point.mayBeOn(output) && switchedOff(sequence, rule, point, stroke),
    isUnderWay && level && finishedStroke(sequence, rule, point, stroke),
    isUnderWay && outrun(sequence, rule, point, stroke),
  ].flatMap((defeat) => defeat || []);
}

/** A stop switches every output off, whatever its rule says. */
function switchedOff(
  sequence: Sequence,
  { output, onlyIf }: StartRule,
  point: StoppingPoint,
  own: Stroke | undefined,
): Defeat | null {
  const levels = { ...levelsAfterStop(sequence, point), ...(own && sensorsOver(own)) };
  if (!mayHold(not(given(onlyIf, levels)))) return null;
  if (own?.cylinder.valve !== 'monostable') {
    return { occasion: ON_A_STOP, why: `${output} goes off like every output`, cure: NO_CURE };
  }
  const { name } = own.cylinder;
  const cure = `Give ${name} a bistable or a centre-closed valve.`;
  return { occasion: ON_A_STOP, why: `its spring sends ${name} home`, cure };
}

/** A bistable valve goes on with a stroke whose condition the stop takes away. */
function finishedStroke(
  sequence: Sequence,
  { onlyIf }: StartRule,
  point: StoppingPoint,
  own: Stroke,
): Defeat | null {
  const { name, valve } = own.cylinder;
  if (valve !== 'bistable') return null;
  const others = point.strokes.filter((stroke) => stroke !== own);
  const moving = others.filter(
    ({ cylinder, to }) => to !== null || cylinder.valve === 'monostable',
  );
  const after = {
    ...levelsAfterStop(sequence, point),
    ...sensorsAmong(point.atStart, own.cylinder),
  };
  if (!mayBeLost(onlyIf, point.atStart, after, moving)) return null;
  return {
    occasion: ON_A_STOP,
    why: `${name} finishes its stroke while the stop takes its condition away`,
    cure: `Give ${name} a monostable or a centre-closed valve.`,
  };
}

/** Of two cylinders that are sent together, either may move first. */
function outrun(
  { description }: Sequence,
  { onlyIf }: StartRule,
  point: StoppingPoint,
  own: Stroke,
): Defeat | null {
  const others = point.strokes.filter((stroke) => stroke !== own && stroke.to !== null);
  const read = others.filter(({ cylinder }) => cylindersIn(description, onlyIf).includes(cylinder));
  const after = read.reduce((levels, one) => ({ ...levels, ...sensorsOver(one) }), point.atStart);
  if (read.length === 0 || !mayBeLost(onlyIf, point.atStart, after, read)) return null;
  const names = read.map(({ cylinder }) => cylinder.name).join(' and ');
  const { name } = own.cylinder;
  return {
    occasion: '',
    why: `${names} is sent together with ${name}, and may move first`,
    cure: `Give ${name} a step of its own, before ${names}.`,
  };
}

/** Whether a condition that held at first may fail later, when only these cylinders have moved. */
function mayBeLost(
  condition: Condition,
  first: KnownLevels,
  later: KnownLevels,
  moving: readonly Stroke[],
): boolean {
  const changing = moving.flatMap(({ cylinder }) => Object.values(cylinder.sensors));
  const afterwards = substituted(given(condition, later), (name) =>
    changing.includes(name) ? `${name} later` : undefined,
  );
  return mayHold(all(given(condition, first), not(afterwards)));
}

function defeatsOfNever(sequence: Sequence, never: Condition, point: StoppingPoint): Defeat[] {
  const named = signalsIn(never);
  const driven = point.strokes.filter(({ latched }) =>
    latched.some((coil) => named.includes(coil)),
  );
  const breaksAt = (levels: KnownLevels): boolean => mayHold(given(never, levels));
  const stopped = levelsAfterStop(sequence, point);
  if (breaksAt(stopped)) {
    const off = named.filter((name) => name in sequence.outputs.specs).join(' and ');
    return [{ occasion: ON_A_STOP, why: `${off} goes off like every output`, cure: NO_CURE }];
  }
  // A bistable valve acts as if its last coil were still on.
  const latched = driven.flatMap((stroke) => stroke.latched);
  const asLatched = Object.fromEntries(latched.map((coil) => [coil, undefined]));
  const names = driven.map(({ cylinder }) => cylinder.name).join(' and ');
  if (breaksAt({ ...stopped, ...asLatched })) {
    const why = `the bistable valve of ${names} goes on driving it`;
    const cure = `Give ${names} a monostable or a centre-closed valve.`;
    return [{ occasion: ON_A_STOP, why, cure }];
  }
  const homing = levelsInHoming(sequence, point).find(({ levels }) => breaksAt(levels));
  if (!homing) return [];
  const why = `homing comes to ${homing.step}`;
  return [{ occasion: 'after a stop', why, cure: 'Write another order as "home".' }];
}

function sensorsAmong(levels: KnownLevels, { sensors }: Cylinder): KnownLevels {
  return Object.fromEntries(
    Object.values(sensors).flatMap((name) => (name ? [[name, levels[name]]] : [])),
  );
}
