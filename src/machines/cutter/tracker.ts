import type { Progress, Tracker } from '../../model/machine.js';
import type { Phrase } from './phrases.js';
import { isOffCentre } from './rulebook.js';
import { stepOf, type Step } from './steps.js';
import type { Cutter, CutterScan } from './types.js';

interface CutterProgress extends Progress {
  step: Step;
  previousStep: Step;
  /** The selector has been in Manual since Start was last pressed in Auto. */
  stepping: boolean;
}

export const tracker: Tracker<Cutter, CutterProgress> = {
  initial: () => ({
    step: 'idle',
    previousStep: 'idle',
    running: false,
    parts: 0,
    stepping: false,
  }),

  follow(progress, { inputs }, outputs) {
    progress.stepping = inputs.SelManual || (progress.stepping && !inputs.Start);
    const step = stepOf(outputs);
    if (step === progress.step) return;
    if (progress.step === 'lower' && step === 'eject') progress.parts++;
    progress.previousStep = progress.step;
    progress.step = step;
    progress.running = step !== 'idle';
  },

  endReason({ previousStep }, { inputs }): Phrase | null {
    if (previousStep === 'centring') return 'centred';
    return inputs.S1 ? null : 'stack empty';
  },

  waitingFor({ running, step, stepping }, scan): Phrase[] {
    if (running) return stepping && step !== 'centring' ? ['Start to step'] : [];
    const missing = missingToStart(scan);
    if (missing.length > 0) return missing;
    if (scan.inputs.Start) return ['Start released'];
    return [isOffCentre(scan) ? 'Start to centre' : 'Start'];
  },
};

function missingToStart(scan: CutterScan): Phrase[] {
  const { inputs, setup } = scan;
  const conditions: [Phrase, boolean][] = [
    ['Stop released', !inputs.Stop],
    ['guard closed', !inputs.GuardOpen],
    ['sheet size', setup.job !== null],
    ['sheets (S1)', inputs.S1 || isOffCentre(scan)],
    ['head free (S2 off)', !inputs.S2],
    ['head up (S3)', inputs.S3],
    ['arm not out (S4 off)', !inputs.S4],
    ['arm home (S5)', inputs.S5],
  ];
  return conditions.filter(([, met]) => !met).map(([phrase]) => phrase);
}
