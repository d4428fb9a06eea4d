import { LARGEST_WORD, type LadderSpec } from '../../model/ladder-spec.js';
import { fromTo } from '../../model/numbers.js';
import type { ProofSpec } from '../../model/proof.js';
import { JOB } from './job.js';
import { runTimePresetsMs, TICK_MS } from './run-time.js';
import type { Press } from './types.js';

export const proof: ProofSpec<Press> = {
  jobs: () => [
    fromTo(JOB.runTime.min / TICK_MS, JOB.runTime.max / TICK_MS).map((ticks) => ({
      runTime: ticks * TICK_MS,
    })),
    // A counter-example takes the first that will do, and its run should not end by itself.
    fromTo(1, LARGEST_WORD)
      .reverse()
      .map((strokes) => ({ strokes })),
    [{}],
  ],
  start: {
    ready: ['Power', 'MotorRunning', 'SelManual'],
    warmUp: 'T37',
    buttons: ['ManualClutch', 'SecondHand'],
  },
  windDown: [{ ManualClutch: false, TopCam: false }, { TopCam: true }],
};

export const ladder: LadderSpec<Press> = {
  words: {
    VW8100: (setup) => runTimePresetsMs(setup)[0] / TICK_MS,
    VW8102: (setup) => runTimePresetsMs(setup)[1] / TICK_MS,
    VW8104: ({ job }) => Math.min(LARGEST_WORD, job?.strokes ?? 0),
  },
  presets: {
    T32: 'inchPulse',
    T33: 'deadTime',
    T34: 'deadTime',
    T35: 'twoHand',
    T36: 'armTime',
    T37: 'T37',
  },
  runTimers: ['T38', 'T39'],
};
