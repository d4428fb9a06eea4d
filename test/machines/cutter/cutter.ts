import { bench, type BenchOptions, type TestBench } from '../../support/bench.js';

export const HOME = { S1: true, S2: false, S3: true, S4: false, S5: true };
export const CYCLE = ['descend', 'touch', 'grip', 'lift', 'clamp', 'cut', 'lower', 'eject'];

export const cutter = (options: BenchOptions = {}) =>
  bench('cutter', { job: { sheetMm: 840 }, ...options });

export const started = (options: BenchOptions = {}) => cutter(options).wait(100).press('Start');

export const runningIn = (step: string, options: BenchOptions = {}) =>
  started(options).until({ step });

export const untilStopped = (b: TestBench) => b.until({ Lamp: false }, 200_000);
