import type { MayRead } from './condition.js';
import { CycleRules } from './cycle-rules.js';
import { CylinderRules } from './cylinder-rules.js';
import { ReadyRules, SetupRules } from './equipment-rules.js';
import { stepsOf, type Facts } from './facts.js';
import {
  CommonRules,
  FRESH,
  MOVE_MS,
  mustBeOff,
  type Breach,
  type Rules,
  type Wires,
} from './rules.js';
import { TwoHandRule } from './two-hand-rule.js';

/** While no signal changes, the time limits are looked at this often. */
const LOOK_MS = 200;
const NEVER = "the description's never rules hold";

/** What docs/own-machine.md promises of any described machine. */
export class DescribedRules implements Rules {
  private readonly common: CommonRules;
  private readonly cylinders: CylinderRules;
  private readonly cycle: CycleRules | null;
  private readonly ready: ReadyRules;
  private readonly setup: SetupRules;
  /** The key is on, or has not been off for the debounce time. */
  private isInSetup = false;
  private readonly anyPress: TwoHandRule;
  private readonly toStart: TwoHandRule;
  /** With no cycle, a press lets the program move until the next stop. */
  private isFree = false;
  /** Under a wrong program: a cycle has begun, and its `holdThrough` step has not been seen to end. */
  private mustHold = false;

  /** Under a wrong program, only what the gate enforces is promised, and not the order of the steps. */
  constructor(
    private readonly facts: Facts,
    private readonly isWrongProgram = false,
  ) {
    this.common = new CommonRules(facts.moving);
    this.cylinders = new CylinderRules(facts.cylinders);
    this.cycle = facts.written.cycle ? new CycleRules(facts, this.cylinders) : null;
    this.ready = new ReadyRules(facts);
    this.setup = new SetupRules(facts);
    this.anyPress = new TwoHandRule(facts.buttons);
    this.toStart = new TwoHandRule(facts.buttons);
  }

  check(wires: Wires) {
    const { facts, cylinders } = this;
    const stopped = facts.stops.some((name) => wires.inputs[name]);
    const isHalted = stopped || wires.command === 'stop' || wires.fault !== null;
    cylinders.follow(wires);
    const mayRead = cylinders.reader(wires);
    return (
      this.common.check(wires, stopped, wires.rests(facts.stops[0], true, MOVE_MS)) ??
      cylinders.checkCoils(wires) ??
      this.never(wires, mayRead) ??
      this.onlyIf(wires, mayRead) ??
      this.motion(wires, isHalted) ??
      cylinders.checkFaults(wires)
    );
  }

  /** Over a slow link the sensors have moved on, so only the outputs can break a rule here. */
  checkTerminals(wires: Wires) {
    const mayRead: MayRead = (name, level) => (wires.terminals[name] ?? level) === level;
    return this.cylinders.checkCoils(wires) ?? this.never(wires, mayRead);
  }

  isTiming(wires: Wires, nowMs: number) {
    return (
      nowMs >= Math.min(wires.nowMs + LOOK_MS, this.cylinders.dueMs, this.cycle?.dueMs ?? Infinity)
    );
  }

  private never(wires: Wires, mayRead: MayRead): Breach | null {
    if (this.facts.nevers.every((never) => never(mayRead, false))) return null;
    const on = this.facts.moving.filter((name) => wires.terminals[name]);
    const risen = on.filter((name) => wires.rose(name));
    return on.length > 0 ? mustBeOff(NEVER, ...(risen.length > 0 ? risen : on)) : null;
  }

  private onlyIf(wires: Wires, mayRead: MayRead): Breach | null {
    const { onlyIfs, moving } = this.facts;
    for (const { output, level, onlyIf } of onlyIfs) {
      // When everything drops at once, that is a stop and not a move.
      const starts = level
        ? wires.rose(output)
        : wires.fell(output) && !this.isInSetup && moving.some((name) => wires.terminals[name]);
      if (starts && !onlyIf(mayRead, true))
        return { rule: "the description's onlyIf rules hold", expect: { [output]: !level } };
    }
    return null;
  }

  private motion(wires: Wires, isStopped: boolean): Breach | null {
    const { facts, cylinders, cycle, anyPress, toStart } = this;
    const mayRead = cylinders.reader(wires, wires.before);
    const isHome = !cycle || (cylinders.hasReturned && cylinders.seenHome(mayRead, true));
    const wasInSetup = this.isInSetup;
    const isInSetup = (this.isInSetup =
      facts.key !== undefined &&
      (wires.inputs[facts.key] || (wasInSetup && wires.lately(facts.key, true))));
    const isHalted = isStopped || isInSetup !== wasInSetup;
    const mayStart = this.ready.mayStart(wires, isHalted);
    const isPressed = anyPress.arePressed(wires, !isHalted);
    const isStarted = toStart.arePressed(
      wires,
      !isHalted && !isInSetup && mayStart && isHome && facts.when(mayRead, true),
    );
    const ofSetup =
      (isInSetup || wasInSetup) && this.setup.check(wires, isHalted, mayStart, mayRead);
    const ofReady = this.ready.check(wires, isPressed, this.isWrongProgram);
    if (isInSetup) {
      cycle?.rest(wires.nowMs);
      this.isFree = this.mustHold = false;
    }
    if (isInSetup || ofSetup || ofReady) return ofSetup || ofReady;
    if (cycle && this.isWrongProgram)
      return this.wrongMotion(wires, isHalted, isPressed, isStarted);
    if (cycle) return cycle.check({ wires, mayRead, isHalted, isPressed, isStarted, mayStart });

    this.isFree = !isHalted && (this.isFree || isStarted);
    const on = !this.isFree && facts.moving.find((name) => wires.terminals[name]);
    return on ? mustBeOff(FRESH, on) : null;
  }

  private wrongMotion(wires: Wires, isHalted: boolean, isPressed: boolean, isStarted: boolean) {
    const { facts, cylinders } = this;
    const [on] = facts.moving.filter((name) => wires.terminals[name] && wires.before[name]);
    const [any] = facts.moving.filter((name) => wires.terminals[name]);
    this.isFree = !isHalted && (this.isFree || isPressed);
    if (any && !this.isFree) return mustBeOff(FRESH, any);
    if (facts.selector || !facts.written.start?.holdThrough) return null;

    const lastHeld = stepsOf(facts, wires.job).steps.findLast(
      ({ mustHold, isWaiting }) => mustHold && !isWaiting,
    );
    const hasEnded = lastHeld.isMet(cylinders.reader(wires), true);
    const isHeld = facts.buttons.every((name) => wires.inputs[name]);
    this.mustHold = !isHalted && !hasEnded && ((isStarted && !!any) || (this.mustHold && !!any));
    return this.mustHold && on && !isHeld ? mustBeOff('letting go too soon is a stop', on) : null;
  }
}
