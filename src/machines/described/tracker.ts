import { holds } from '../../model/condition.js';
import type { JogMove } from '../../model/jog-moves.js';
import type { Progress, Tracker } from '../../model/machine.js';
import type { Interlock } from '../../model/rulebook.js';
import type { MachineTypes, Scan } from '../../model/scan.js';
import type { Sequence } from '../../model/sequence.js';
import { IDLE, type Step } from '../../model/steps.js';
import type { DescribedRun } from '../../safety/described-run.js';
import { JOG_STEP, ruleAgainst } from '../../safety/setup-interlock.js';
import { alarmGonePhrase, alarmPhrase, releasePhrase, rulePhrase, untilPhrase } from './phrases.js';

export interface DescribedProgress
  extends Progress, Pick<DescribedRun, 'at' | 'ended' | 'isStepping' | 'isNotHomed'> {
  isReady: boolean;
  isInSetup: boolean;
  /** The alarm that has told this run to finish. */
  finishAlarm: string | null;
}

/** Copies the step from the run interlock, which has read it from the signals already. */
export function trackerOf(
  sequence: Sequence,
  jogMoves: readonly JogMove[],
  interlocks: readonly Interlock[],
): Tracker {
  const hasKey = sequence.setupKey !== null;
  const missingToJog = ({ selected }: Progress, scan: Scan): string[] => {
    const move = jogMoves.find(({ name }) => name === selected);
    if (!move) return [sequence.isInSetup(scan.inputs) ? 'a move' : 'end of setup'];
    if (move.needs !== undefined && !scan.inputs[move.needs]) return ['homing first'];
    const rule = ruleAgainst(sequence, interlocks, move, sequence.outputs.with(0, scan.live), scan);
    return rule ? [rulePhrase(rule)] : [];
  };

  const tracker: Tracker<MachineTypes, DescribedProgress> = {
    countsAtEnd: sequence.steps.length > 0,
    initial: () => ({
      ...{ step: 'idle', running: false, parts: 0, isPaused: false, wasLetGo: false },
      ...{ at: IDLE, ended: null, isStepping: false, isNotHomed: false },
      ...{ isReady: false, isInSetup: false, finishAlarm: null },
      ...(hasKey && { selected: null }),
    }),

    follow(progress, scan, _outputs, given) {
      if (!given) return;
      const run = given as DescribedRun;
      const wasLive = progress.running || progress.isPaused;
      progress.finishAlarm = wasLive ? (progress.finishAlarm ?? scan.finishAlarm ?? null) : null;
      progress.step = run.step;
      progress.running = run.running;
      progress.isPaused = run.isPaused;
      progress.wasLetGo = run.ended === 'hands off' || run.ended === 'setup key';
      progress.at = run.at;
      progress.ended = run.ended;
      progress.isStepping = run.isStepping;
      progress.isNotHomed = run.isNotHomed;
      progress.isReady = run.isReady;
      progress.isInSetup = run.setup !== null;
      if (hasKey) progress.selected = run.setup?.selected ?? null;
      if (run.running || run.isPaused) progress.isSetting = run.step === JOG_STEP;
      if (run.hasCounted) progress.parts++;
    },

    endReason({ ended, finishAlarm }, { finish }) {
      const isFinished = ended === null || (ended === 'cycle done' && finish);
      if (!isFinished) return ended;
      return finishAlarm === null ? null : alarmPhrase(finishAlarm);
    },

    waitingFor(progress, scan) {
      if (progress.isPaused) return ['the program'];
      if (progress.running) return missingToGoOn(sequence, progress, scan);
      const isAway = isAwayFromHome(sequence, progress, scan);
      const missing = [
        ...missingToMove(sequence, progress, scan),
        ...(progress.isInSetup ? missingToJog(progress, scan) : []),
        ...(progress.isInSetup || isAway ? [] : missingForCycle(sequence, scan)),
      ];
      if (missing.length > 0) return missing;
      if (sequence.buttons.some((button) => scan.inputs[button])) return ['Start released'];
      return [progress.isInSetup ? 'Start to jog' : isAway ? 'Start to home' : 'Start'];
    },
  };
  return tracker;
}

function missingToGoOn(sequence: Sequence, progress: DescribedProgress, scan: Scan): string[] {
  const step = sequence.stepAt(progress.at);
  if (step && isHeldByRule(step, progress.at, scan)) return ['the rules'];
  if (progress.isStepping) return ['Start to step'];
  const isWaiting = step && !sequence.isTrue(step.until, scan.inputs, scan.live);
  return isWaiting ? [untilPhrase(step.name)] : [];
}

/** Whether a waiting step has no transition open, because a rule forbids the next step. */
function isHeldByRule({ place, transitions }: Step, at: number, { inputs, live }: Scan): boolean {
  const levelOf = (name: string): boolean | undefined => live[name] ?? inputs[name];
  return place !== at && transitions.every(({ when }) => holds(when, levelOf) === false);
}

function isAwayFromHome(sequence: Sequence, progress: DescribedProgress, scan: Scan): boolean {
  const { intoHoming, atHome } = sequence;
  return intoHoming !== null && (progress.isNotHomed || !sequence.isTrue(atHome, scan.inputs));
}

/** What keeps a cycle, homing and a jog alike from starting. */
function missingToMove(
  { stops, description }: Sequence,
  { isReady }: DescribedProgress,
  { inputs, finishAlarm }: Scan,
): string[] {
  return [
    ...stops.filter((stop) => inputs[stop]).map(releasePhrase),
    ...(description.ready === null || isReady ? [] : ['ready']),
    ...(finishAlarm === undefined ? [] : [alarmGonePhrase(finishAlarm)]),
  ];
}

function missingForCycle(sequence: Sequence, { inputs, setup }: Scan): string[] {
  return [
    ...(sequence.needsJob && setup.job === null ? ['job'] : []),
    ...(sequence.isTrue(sequence.description.start.when, inputs) ? [] : ['start conditions']),
  ];
}

/** The stop that the operator presses and releases to acknowledge a fault. */
export function acknowledgingStop({ stops }: Sequence): string {
  return stops.includes('Stop') ? 'Stop' : (stops[0] ?? '');
}
