import type { Machine, Progress } from '../../model/machine.js';
import { derivedInputs } from '../../model/numerics.js';
import { setupOf, type Program } from '../../model/program.js';
import type { Scan, Setup } from '../../model/scan.js';
import type { Bits, Levels } from '../../model/signals.js';
import { ScanClock } from '../../model/timer.js';
import { isLive } from '../../scan/production.js';
import { ProofClock } from './clock.js';
import { derivedAnswers } from './comparisons.js';
import { Jobs } from './jobs.js';
import { Oracle } from './oracle.js';

/** The prefix of questions whose answers no scenario can be sure to bring about. */
export const GUESS = '?';
// No signal's name has a space in it.
const HALT = 'told to halt';
/** Whether a halt is a latched fault, and not a stop command. */
const FAULT = `${GUESS}fault`;
export const FINISH = 'told to finish';
export const lastIteration = (block: number): string => `last round ${block}`;
export const unconfirmed = (output: string): string => `unconfirmed ${output}`;

/** What the runtime carries from one scan to the next, and a program can tell. Plain data. */
export interface Runtime {
  /** The id of a set of `Jobs`. */
  readonly job: number;
  /** The outputs, without the lamps and conditional outputs that nothing reads back. */
  readonly outputs: Bits;
  /** Outputs that are off, and that may have been live in the last scan. */
  readonly lingering: Bits;
  readonly step: string;
  readonly running: boolean;
  readonly isPaused: boolean;
  /** The run has been told to finish, which is not taken back. */
  readonly finishing: boolean;
  /** The last scan latched a fault, so this one is halted. */
  readonly isFaulted: boolean;
}

type Position = Pick<Progress, 'step' | 'running' | 'isPaused'>;

export function driveAndBrakeBits({ outputs, clutchBrake }: Machine): Bits {
  return outputs.bits(clutchBrake ? [clutchBrake.drive, clutchBrake.brake] : []);
}

/** All that the runtime hands a program. The oracle is asked for each value only when it is read. */
export class Environment {
  readonly oracle = new Oracle();
  readonly jobs: Jobs;
  readonly clock: ProofClock;
  readonly view: Scan;
  readonly atPowerUp: Runtime;
  /** The outputs whose live bits are read. The others may lag as they like. */
  watched: Bits;
  /** What stands in for each time that the job sets, by its key among `timersMs`. */
  readonly jobTimesMs: Record<string, number> = {};

  private before: Runtime;
  private readonly clutchBrake: Bits;
  private readonly unread: Bits;
  private readonly finishLasts: boolean;
  private readonly positions = new Map<string, Position[]>();
  private readonly anyScan: Scan;
  private readonly lagQuestions: readonly string[];

  constructor(
    private readonly machine: Machine,
    program: Program,
  ) {
    const { inputs, outputs, tracker } = machine;
    const { oracle } = this;
    const setup = setupOf(machine, program, null);
    const jobs = (this.jobs = new Jobs(machine, program, oracle));
    this.clock = new ProofClock(oracle, jobs);
    this.clutchBrake = driveAndBrakeBits(machine);
    this.watched = this.clutchBrake;
    this.unread = outputs.where(
      ({ indicator, isConditional, isRuled }) => (indicator ?? isConditional) && !isRuled,
    );
    for (const { range, time } of Object.values(machine.proof.freeWords ?? {})) {
      if (!time) continue;
      const rangeMs = [range[0] * time.baseMs, range[1] * time.baseMs] as const;
      this.jobTimesMs[time.key] = this.clock.byFreeWord(rangeMs, setup.timersMs[time.key] ?? 0);
    }
    jobs.standIn(this.jobTimesMs);
    this.lagQuestions = outputs.names.map(unconfirmed);
    // Where parts are counted by the clock, finish is on only in the scan that ends a driven stroke.
    this.finishLasts = machine.estimatesParts?.(setup) !== true;
    const { step, running } = tracker.initial();
    const safe = { outputs: outputs.safeOn, lingering: 0, isPaused: false, isFaulted: false };
    this.before = this.atPowerUp = { job: jobs.atStart, ...safe, step, running, finishing: false };
    const still = { inputs: inputs.levels(0), live: outputs.levels(0), halt: false, finish: false };
    this.anyScan = { ...still, setup, clock: new ScanClock() };

    const derived = machine.numerics ? derivedInputs(machine.numerics) : [];
    const answerOf = derivedAnswers(machine, oracle);
    const isHalted = (): boolean => this.before.isFaulted || oracle.ask(HALT);
    const isFinishDue = (): boolean => this.isFinishDue();
    this.view = {
      inputs: asked([...inputs.names, ...derived], (name, at) =>
        at < inputs.names.length ? setup.fitted[name] === true && oracle.ask(name) : answerOf(name),
      ),
      live: asked(outputs.names, (name, at) => setup.fitted[name] === true && this.isLive(at)),
      get halt(): boolean {
        return isHalted();
      },
      get faulted(): boolean {
        return isHalted() && oracle.ask(FAULT);
      },
      get finish(): boolean {
        return isFinishDue();
      },
      get setup(): Setup {
        return jobs.setup;
      },
      clock: this.clock,
      isLastIteration: (block) => oracle.ask(lastIteration(block)),
    };
  }

  begin(before: Runtime): void {
    this.before = before;
    this.jobs.begin(before.job);
  }

  after(written: Bits, position: Position | undefined, isFaulted: boolean): Runtime {
    const { before, oracle } = this;
    const outputs = written & ~(this.unread & ~this.watched);
    let lingering = (before.outputs | before.lingering) & this.watched & ~outputs;
    for (let at = 0; 1 << at <= lingering; at++) {
      if (oracle.answerTo(this.lagQuestions[at] ?? '') === false) lingering &= ~(1 << at);
    }
    const { step, running, isPaused = false } = position ?? this.positionAfter(outputs);
    const isTold = before.finishing || (this.finishLasts && oracle.answerTo(FINISH) === true);
    const finishing = isLive({ running, isPaused }) && isTold;
    const job = this.jobs.current;
    return { job, outputs, lingering, isPaused, isFaulted, step, running, finishing };
  }

  private isLive(at: number): boolean {
    const { before, oracle } = this;
    const [bit, question] = [1 << at, this.lagQuestions[at] ?? ''];
    if (before.outputs & bit) return true;
    if (before.lingering & bit && oracle.ask(question)) return true;
    // A device may read back an output that nobody switched on. That is a fault.
    return !(this.clutchBrake & bit) && this.view.halt && oracle.ask(GUESS + question);
  }

  private isFinishDue(): boolean {
    const { before, oracle } = this;
    const isTurning = (before.outputs & this.machine.outputs.moving) !== 0;
    if (!isLive(before)) return this.machine.proof.finishesAtRest === true && oracle.ask(FINISH);
    if (!(this.finishLasts || isTurning)) return false;
    if (!before.finishing) return oracle.ask(FINISH);
    // `finish` is off while the inputs cannot be read, which is a fault.
    return !(this.view.halt && oracle.ask(`${GUESS}stale`));
  }

  private positionAfter(outputs: Bits): Position {
    const { step, running } = this.before;
    const known = this.positions.get(step) ?? [];
    const position = known[outputs];
    if (position) return position;
    const { tracker } = this.machine;
    const progress = { ...tracker.initial(), step, running };
    tracker.follow(progress, this.anyScan, this.machine.outputs.levels(outputs), null);
    this.positions.set(step, known);
    return (known[outputs] = progress);
  }
}

function asked(names: readonly string[], levelOf: (name: string, at: number) => boolean): Levels {
  const getters = names.map((name, at) => [name, { get: () => levelOf(name, at) }]);
  return Object.defineProperties({}, Object.fromEntries(getters) as PropertyDescriptorMap);
}
