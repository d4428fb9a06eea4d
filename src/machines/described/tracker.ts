import type { Progress, Scan, Tracker } from '../../model/machine.js';
import type { MachineTypes } from '../../model/scan.js';
import { releasePhrase, untilPhrase } from './phrases.js';
import type { DescribedRun } from '../../safety/described-run.js';
import type { Sequence } from '../../model/sequence.js';
import { IDLE } from '../../model/steps.js';

export type DescribedProgress = Progress &
  Pick<DescribedRun, 'at' | 'ended' | 'isStepping' | 'isNotHomed'>;

/** The run interlock has read the step from the signals already. */
export function trackerOf(sequence: Sequence): Tracker {
  const tracker: Tracker<MachineTypes, DescribedProgress> = {
    countsAtEnd: sequence.steps.length > 0,
    initial: () => ({
      ...{ step: 'idle', running: false, parts: 0, isPaused: false, wasLetGo: false },
      ...{ at: IDLE, ended: null, isStepping: false, isNotHomed: false },
    }),

    follow(progress, _scan, _outputs, given) {
      if (!given) return;
      const run = given as DescribedRun;
      progress.step = run.step;
      progress.running = run.running;
      progress.isPaused = run.isPaused;
      progress.wasLetGo = run.ended === 'hands off';
      progress.at = run.at;
      progress.ended = run.ended;
      progress.isStepping = run.isStepping;
      progress.isNotHomed = run.isNotHomed;
      if (run.hasCounted) progress.parts++;
    },

    endReason: ({ ended }, { finish }) => (ended === 'cycle done' && finish ? null : ended),

    waitingFor(progress, scan) {
      if (progress.isPaused) return ['the program'];
      if (!progress.running) return missingToStart(sequence, progress, scan);
      if (progress.isStepping) return ['Start to step'];
      const step = sequence.stepAt(progress.at);
      const isWaiting = step && !sequence.isTrue(step.until, scan.inputs, scan.live);
      return isWaiting ? [untilPhrase(step.name)] : [];
    },
  };
  return tracker;
}

function missingToStart(
  sequence: Sequence,
  { isNotHomed }: DescribedProgress,
  scan: Scan,
): string[] {
  const { inputs, setup } = scan;
  const { stops, buttons, needsJob, atHome, intoHoming, description } = sequence;
  const isAway = intoHoming !== null && (isNotHomed || !sequence.isTrue(atHome, inputs));
  const missing = [
    ...stops.filter((stop) => inputs[stop]).map(releasePhrase),
    ...(!isAway && needsJob && setup.job === null ? ['job'] : []),
    ...(isAway || sequence.isTrue(description.start.when, inputs) ? [] : ['start conditions']),
  ];
  if (missing.length > 0) return missing;
  if (buttons.some((button) => inputs[button])) return ['Start released'];
  return [isAway ? 'Start to home' : 'Start'];
}
