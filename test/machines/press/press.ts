import { shippedLadder } from '../../../src/config/ladder.js';
import { machineNamed } from '../../../src/machines/index.js';
import { simulate, type RunnerOptions, type TestRunner } from '../../support/runner.js';

export const RUN_UP_MS = 3000;
export const ECCENTRIC = { settings: { model: 'eccentric' }, plant: { model: 'eccentric' } };
export const CAM = { fitted: ['TopCam'] };
export const MODES = ['Manual', 'Auto'] as const;
export const GREEN = { Manual: 'ManualClutch', Auto: 'AutoStart', Inch: 'ManualClutch' };
export type Mode = keyof typeof GREEN;

/** The statechart and the shipped ladder in step, so that a test holds both to what it expects. */
export const BOTH = { logic: 'both', ladder: shippedLadder(machineNamed('press')) } as const;
/** Each model, with the heaviest cut that it takes and the time of its stroke. */
export const MODELS = [
  { model: 'washer', strokeMs: 3000, limitLoad: { perimeterMm: 30, thicknessMm: 3 } },
  { model: 'eccentric', strokeMs: 279, limitLoad: { perimeterMm: 67, thicknessMm: 6.35 } },
].map((one) => ({
  ...one,
  given: { settings: { model: one.model }, plant: { model: one.model } },
}));

export const press = (options: RunnerOptions = {}) =>
  simulate('press', { job: { runTime: 60_000 }, ...options });

export const ready = (mode: Mode, options: RunnerOptions = {}) =>
  press(options)
    .set({ Power: true, [`Sel${mode}`]: true })
    .wait(RUN_UP_MS + 100);

/** The clutch has just come on. The green button is still held. */
export const stroking = (mode: Mode, options: RunnerOptions = {}) =>
  ready(mode, options)
    .set({ [GREEN[mode]]: true })
    .until({ Clutch: true }, 200);

/** Waits for the brake, and for the crank to stand still. */
export const atRest = (b: TestRunner, withinMs = 60_000) =>
  b.until({ step: 'idle' }, withinMs).wait(300);

export const clutchings = (b: TestRunner) => b.edges('Clutch', true).length;

/** For each time Clutch or Brake came on, how long the other had been off. */
export function deadTimesMs(changes: TestRunner['changes']) {
  const offSinceMs = { Clutch: -Infinity, Brake: Infinity };
  const gaps: number[] = [];
  for (const { ms, signal, value } of changes) {
    if (signal !== 'Clutch' && signal !== 'Brake') continue;
    if (value) gaps.push(ms - offSinceMs[signal === 'Clutch' ? 'Brake' : 'Clutch']);
    offSinceMs[signal] = value ? Infinity : ms;
  }
  return gaps;
}
