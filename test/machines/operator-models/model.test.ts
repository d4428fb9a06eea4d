import { describe, expect, test } from 'vitest';
import type { AnyStateNode, StateValue } from 'xstate';
import type { StatechartLogic } from '../../../src/logic/statechart.js';
import { MODELLED } from './modelled.js';
import { walk } from './paths.js';

const leavesOf = (node: AnyStateNode): string[] =>
  node.type === 'atomic' ? [node.path.join('.')] : Object.values(node.states).flatMap(leavesOf);

const activeLeaves = (value: StateValue = {}): string[] =>
  typeof value === 'string'
    ? [value]
    : Object.entries(value).flatMap(([key, sub]) => activeLeaves(sub).map((s) => `${key}.${s}`));

describe.each(MODELLED)('the $name', ({ machine, suites, runnerFor }) => {
  describe.each(suites)('$title', ({ model, paths }) => {
    test('has a path through every state and every transition of its model', () => {
      const visited = paths.flatMap(({ steps }) => steps.map(({ state }) => state.value));
      expect(new Set(visited)).toEqual(new Set(Object.keys(model.states)));

      const taken = paths.flatMap(({ steps }) =>
        steps.slice(1).map(({ event }, i) => `${steps[i].state.value as string}: ${event.type}`),
      );
      const written = Object.entries(model.states).flatMap(([from, { on }]) =>
        Object.keys(on).map((event) => `${from}: ${event}`),
      );
      expect(new Set(taken)).toEqual(new Set(written));
    });

    // The system tests walk these paths with the ladder, alone and beside the statechart.
    test('follows its model on every path', () => {
      for (const path of paths) walk(model, path, runnerFor(model));
    });
  });

  test('is taken through every state of its statechart by these paths', () => {
    const reached = new Set<StateValue>();
    for (const { model, paths } of suites) {
      for (const path of paths) {
        const b = runnerFor(model);
        const logic = b.runner.controller.logic as StatechartLogic;
        const { onScan } = b.runner;
        b.runner.onScan = (ms) => {
          onScan?.(ms);
          reached.add(logic.value);
        };
        walk(model, path, b);
      }
    }
    const leaves = [...reached].flatMap((value) => activeLeaves(value));
    expect(new Set(leaves)).toEqual(new Set(leavesOf(machine.chart.states.root)));
  });
});
