import { simulate, type RunnerOptions, type TestRunner } from '../../support/runner.js';

export const HOME = { S1: true, S2: false, S3: true, S4: false, S5: true };
export const CYCLE = ['descend', 'touch', 'grip', 'lift', 'clamp', 'cut', 'lower', 'eject'];

export const cutter = (options: RunnerOptions = {}) =>
  simulate('cutter', { job: { sheetMm: 840 }, ...options });

export const started = (options: RunnerOptions = {}) => cutter(options).wait(100).press('Start');

export const runningIn = (step: string, options: RunnerOptions = {}) =>
  started(options).until({ step });

export const untilStopped = (b: TestRunner) => b.until({ Lamp: false }, 200_000);
