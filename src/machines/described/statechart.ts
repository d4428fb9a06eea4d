import { assign, createMachine, type AnyStateNodeConfig } from 'xstate';
import type { Chart } from '../../model/chart.js';
import type { Place, Sequence } from '../../model/sequence.js';
import { IDLE, type Transition, type Step } from '../../model/steps.js';
import {
  both,
  either,
  Guards,
  unless,
  type Args,
  type Guard,
  type Purpose,
} from './chart-guards.js';
import { ARMED, chartTimers, SETTLING } from './chart-timers.js';

/** For a machine whose logic is a ladder of the user's own. */
export const NO_CHART: Chart = {
  states: createMachine({ initial: 'idle', states: { idle: {} } }),
  timers: {},
};

/** The chart has up to three regions: the sequence, the start buttons and step mode. */
export function chartOf(sequence: Sequence): Chart {
  const guards = new Guards(sequence);
  const { steps, intoCycle, intoHoming, settleMs, settles, selector } = sequence;

  const take = (transition: Transition, guard: Guard): object => ({
    guard,
    target: transition.to === IDLE ? '#idle' : `#stage${transition.to}`,
    actions: assign(({ context, event }: Args) => sequence.after(transition, context, event.scan)),
  });
  const starts = [
    take(intoCycle, guards.pressed('cycle')),
    ...(intoHoming ? [take(intoHoming, guards.pressed('home'))] : []),
  ];
  const stop = (step: Step): object => ({
    guard: either(guards.stopped, guards.letGo(step)),
    target: settleMs > 0 ? '#unsure' : '#idle',
    actions: assign(({ context }: Args) => sequence.aborted(context)),
  });
  const stateOf = (step: Step): [string, object] => {
    const mayLeave = step.isHoming ? guards.isDone(step) : both(guards.go, guards.isDone(step));
    const transitions = step.transitions.map((transition) =>
      take(transition, both(mayLeave, guards.isOpen(transition))),
    );
    // The stop transition is tried first, so a stop wins.
    const on = { scan: [stop(step), ...transitions] };
    return [step.name, { id: `stage${steps.indexOf(step)}`, tags: step.actions, on }];
  };
  const run = (id: string, isHoming: boolean): object => {
    const states = steps.filter((step) => step.isHoming === isHoming).map(stateOf);
    return { id, initial: states[0]?.[0], states: Object.fromEntries(states) };
  };

  const settled = { guard: guards.settled, target: 'idle' };
  const cycle = {
    initial: settleMs === Infinity ? 'unsure' : 'idle',
    states: {
      idle: { id: 'idle', on: { scan: starts } },
      // A cylinder that has no home sensor may not be home.
      ...(settleMs > 0 && {
        unsure: {
          id: 'unsure',
          tags: [SETTLING],
          on: { scan: [...starts, ...(settles ? [settled] : [])] },
        },
      }),
      running: run('running', false),
      ...(intoHoming && { homing: run('homing', true) }),
    },
  };
  // Turning the selector back to Auto moves nothing: stepping ends with the next fresh press.
  const staysStepped = both(
    guards.may('step'),
    either(guards.manual, unless(guards.pressed('step'))),
  );
  const pace = {
    initial: 'continuous',
    states: {
      continuous: { on: { scan: { guard: guards.may('step'), target: 'stepping' } } },
      stepping: {
        id: 'stepping',
        on: { scan: { guard: unless(staysStepped), target: 'continuous' } },
      },
    },
  };
  const regions = { cycle, hands: buttonsOf(sequence, guards), ...(selector !== null && { pace }) };
  const config = { type: 'parallel', context: sequence.initial(), states: regions };
  return {
    states: createMachine(config as AnyStateNodeConfig),
    timers: chartTimers(sequence),
    outputsOf: (place) => sequence.outputsAt(place as Place),
  };
}

/** A ready state means: the buttons were seen released with every permissive true. */
function buttonsOf({ intoHoming, selector }: Sequence, guards: Guards): object {
  const purposes: Purpose[] = ['cycle'];
  if (intoHoming) purposes.push('home');
  if (selector !== null) purposes.push('step');
  const arm = (purpose: Purpose): object => ({
    guard: both(guards.may(purpose), guards.buttons('none')),
    target: `#${purpose}Ready`,
  });
  const ready = purposes.map((purpose) => {
    const isWaiting = either(guards.buttons('none'), both(guards.buttons('some'), guards.isInTime));
    const lapse = { guard: unless(both(guards.may(purpose), isWaiting)), target: 'blocked' };
    const scan = [...purposes.filter((other) => other !== purpose).map(arm), lapse];
    const id = `${purpose}Ready`;
    return [id, { id, tags: [ARMED], on: { scan } }] as const;
  });
  const blocked = { on: { scan: purposes.map(arm) } };
  return { initial: 'blocked', states: { blocked, ...Object.fromEntries(ready) } };
}
