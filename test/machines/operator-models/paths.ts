import { createTestModel } from '@xstate/test';
import { expect } from 'vitest';
import { createMachine } from 'xstate';
import type { TestRunner } from '../../support/runner.js';
import { durationOf, scansMs, settle, type Model, type View } from './model.js';

/** A timer may start a scan after its cause, and ends in the first scan after its time. */
const LATE_SCANS = 3;

export type Path = ReturnType<typeof pathsOf>[number];

/** The shortest path through each transition, carried on until the machine is working. */
export function pathsOf({ states, working }: Model) {
  const model = createTestModel(createMachine({ initial: Object.keys(states)[0], states }), {
    // The default leaves out events that must change nothing.
    serializeTransition: (_, event, from) =>
      event && from ? ` via ${event.type} from ${JSON.stringify(from.value)}` : '',
  });
  const ways = new Map<unknown, { type: string }[]>();
  const wayToWork = (fromState: ReturnType<typeof model.getAllStates>[number]) => {
    const found = model.getShortestPaths({ fromState, toState: (s) => s.matches(working) });
    return eventsOf(found.reduce((a, b) => (b.steps.length < a.steps.length ? b : a)));
  };
  return model.getShortestPaths().flatMap((path) => {
    const way = ways.get(path.state.value) ?? wayToWork(path.state);
    ways.set(path.state.value, way);
    return model.getPathsFromEvents([...eventsOf(path), ...way]);
  });
}

/** The first step of a path only enters the state it begins in. */
const eventsOf = (path: { steps: { event: { type: string } }[] }) =>
  path.steps.slice(1).map(({ event }) => event);

/** Plays a path on a bench at power-up, and compares the two in every state on the way. */
export function walk(model: Model, path: Path, b: TestRunner) {
  let view: View;
  let clockStartMs = 0;

  const pass = (durationMs: number) => {
    const dueMs = Math.max(clockStartMs, b.changes.at(-1)?.ms ?? 0) + durationMs;
    b.wait(Math.max(0, dueMs - b.nowMs));
    expectView(b, view, `before ${durationMs} ms had passed`);
    b.wait(scansMs(b, LATE_SCANS));
  };
  const play = (event: string) => {
    if (durationOf(event)) return pass(durationOf(event));
    if (model.startsClock?.includes(event)) clockStartMs = b.nowMs;
    const action = model.actions[event];
    if (typeof action === 'function') action(b);
    else b.set(action);
    settle(b);
  };

  settle(b.set(model.inputsAtPowerUp));
  path.testSync({
    events: Object.fromEntries(eventsOf(path).map(({ type }) => [type, () => play(type)])),
    states: {
      '*': ({ value }) => {
        view = model.states[value as string].meta;
        expectView(b, view, `in "${value as string}"`);
      },
    },
  });
}

function expectView(b: TestRunner, view: View, when: string) {
  const { state, step, lastStop } = b.status;
  const on = view.on.split(' ').filter(Boolean).sort().join(' ');
  const seen = { state, step, on: b.on, fault: b.fault, lastStop };
  expect(seen, when).toEqual({ fault: null, lastStop, ...view, on });
}
