import {
  rulesOf,
  type OutputRequest,
  type Rule,
  type Run,
  type RunInterlock,
  type RunRules,
} from '../model/rulebook.js';
import type { MachineTypes, Setup } from '../model/scan.js';
import type { Bits, OutputSet } from '../model/signals.js';
import { isArmed } from './arming.js';
import { ONE_STROKE_RULE } from './run-limits.js';
import {
  FRESH_PRESS_RULE,
  isUnderWay,
  newStartMemory,
  StartInterlock,
  type StartMemory,
} from './start-interlock.js';
import { stepButtonAfter, type StepButton } from './step-mode.js';

export interface OutputRun extends Run {
  readonly start: StartMemory;
  stepMode: StepButton;
  onTop: boolean;
}

export function newOutputRun(): OutputRun {
  const start = newStartMemory();
  return { isStopping: false, iterations: [], start, stepMode: 'free', onTop: false };
}

/** The run interlock of the built-in machines, on which one output stays on for as long as a run lasts. */
export class RunOutputInterlock<T extends MachineTypes> implements RunInterlock<OutputRun> {
  private readonly rules: RunRules;
  private readonly startInterlock: StartInterlock;
  private readonly steppedOutputs: Bits;

  constructor(
    rules: RunRules<T>,
    private readonly outputs: OutputSet,
  ) {
    this.rules = rules;
    this.startInterlock = new StartInterlock(rules, outputs);
    this.steppedOutputs = outputs.bits(rules.stepping?.outputs ?? []);
  }

  rulesFor(fitted: readonly string[]): Rule[] {
    const { starts, top, stepping } = this.rules;
    return [
      FRESH_PRESS_RULE,
      ...starts.filter(({ output }) => fitted.includes(output)).flatMap(rulesOf),
      ...(top && fitted.includes(top) ? [ONE_STROKE_RULE] : []),
      ...(stepping && fitted.includes(stepping.selector) ? [stepping] : []),
    ];
  }

  initial(): OutputRun {
    return newOutputRun();
  }

  check(run: OutputRun, request: OutputRequest): Rule | null {
    const { top } = this.rules;
    const isOnTop = top !== undefined && request.scan.inputs[top] === true;
    const reachesTop = isOnTop && !run.onTop;
    run.onTop = isOnTop;

    run.isStopping = this.isStopping(run, request, reachesTop);
    const isStopped = request.isStopped || run.isStopping;
    const ofStart = this.startInterlock.check(
      run.start,
      { ...request, isStopped },
      { isOnTop, reachesTop },
    );
    return this.checkStep(run, request) ?? ofStart;
  }

  mayReleaseBrake({ start }: OutputRun): boolean {
    return start.phase !== 'idle';
  }

  isArmed({ start }: OutputRun, { fitted }: Setup): boolean | null {
    const hasArming = this.rules.starts.some(({ arming }) => arming && fitted[arming.option]);
    return hasArming ? isArmed(start.arming) : null;
  }

  /** Once the gate is stopping the machine, it goes on doing so until the brake is on. */
  private isStopping(run: OutputRun, request: OutputRequest, reachesTop: boolean): boolean {
    const { demand, previous, scan, isTooSoon } = request;
    const { outputs } = this;
    const keepsBrakeOff = (run.start.activeOutputs & outputs.safeOn & ~demand) !== 0;
    const goesOn = (demand & outputs.moving) !== 0 || keepsBrakeOff || isTooSoon;
    const [next, before] = [outputs.levels(demand), outputs.levels(previous)];
    const beginsPart = this.rules.beginsPart(next, before, scan, reachesTop);
    const awaitsBrake = run.isStopping && (outputs.safeOn & ~previous) !== 0;
    return awaitsBrake || (goesOn && scan.halt) || (beginsPart && scan.finish);
  }

  private checkStep(run: OutputRun, { demand, previous, scan }: OutputRequest): Rule | null {
    const { stepping } = this.rules;
    if (!stepping) return null;
    run.stepMode = stepButtonAfter(run.stepMode, stepping, scan.inputs);
    const changed = demand ^ previous;
    const takesStep = (changed & (this.steppedOutputs | (demand & this.outputs.moving))) !== 0;
    if (!takesStep || run.stepMode === 'free') return null;
    if (run.stepMode === 'pressed') {
      run.stepMode = 'held';
      return null;
    }
    // A run's first step comes with its start, and its end drops every valve.
    const isStartOrEnd = !isUnderWay(run.start) || (run.start.activeOutputs & changed) !== 0;
    return isStartOrEnd ? null : stepping;
  }
}
