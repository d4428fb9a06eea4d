import type { Levels } from '../../../src/model/signals.js';
import type { State } from '../../../src/scan/status.js';
import type { RunnerOptions, TestRunner } from '../../support/runner.js';

/** Coarser than the default, which keeps the paths quick with the real timer presets. */
export const SCAN_MS = { cutter: 25, press: 10 };

/** What the operator sees. `on` names every output that is on. */
export interface View {
  state: State;
  step: string;
  on: string;
  fault?: string;
  lastStop?: string;
}

/** An event either changes inputs or does something to the bench. */
export type Action = Levels | ((b: TestRunner) => unknown);

export type States = Record<string, { meta: View; on: Record<string, string> }>;

/** A machine as its operator knows it. The first state is the one after power-up. */
export interface Model {
  title: string;
  options: RunnerOptions;
  inputsAtPowerUp: Levels;
  states: States;
  actions: Record<string, Action>;
  /** Time counts from the last change of an output, or from one of these events. */
  startsClock?: string[];
  /** Every path goes on to this state, to show that the machine still works afterwards. */
  working: string;
}

export const sees = (meta: View, on: Record<string, string>) => ({ meta, on });

export const merged = (parts: States[]): States => Object.assign({}, ...parts) as States;

/** The event of time passing. */
export const after = (durationMs: number) => `${durationMs} ms pass`;

export const durationOf = (event: string) => Number(/^(\d+) ms pass$/.exec(event)?.[1]);

export const scansMs = (b: TestRunner, scans: number) => scans * b.runner.controller.program.scanMs;

/** One scan sees a change, and the next is past the debounce. The cutter's third is past a glitch. */
export const settle = (b: TestRunner) => b.wait(scansMs(b, b.status.machine === 'cutter' ? 3 : 2));

/** The events of each button: pressed, released, and tapped, which is one after the other. */
export const buttons = (...names: string[]): Record<string, Action> =>
  Object.fromEntries(
    names.flatMap((name): [string, Action][] => [
      [`${name} pressed`, { [name]: true }],
      [`${name} released`, { [name]: false }],
      [`${name} tapped`, (b) => settle(b.set({ [name]: true })).set({ [name]: false })],
    ]),
  );

export const COMMON_ACTIONS: Record<string, Action> = {
  'guard opens': { GuardOpen: true },
  'guard closes': { GuardOpen: false },
  'stop command': (b) => b.command('stop'),
  'finish command': (b) => b.command('finish'),
  'reset command': (b) => b.command('reset'),
};
