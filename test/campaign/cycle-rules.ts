import { all, type MayRead } from './condition.js';
import type { CylinderRules } from './cylinder-rules.js';
import {
  arrival,
  END,
  homingOf,
  stepsOf,
  type Facts,
  type Job,
  type Step,
  type Way,
} from './facts.js';
import { FRESH, MOVE_MS, mustFault, SLACK_MS, type Breach, type Wires } from './rules.js';

const [REST, HOMING] = [-1, -2];
const CHOSEN = 'a choice goes by its condition';
const FINISHED = 'in Manual a finished step switches its outputs off';
const IN_ORDER = 'the outputs follow the described steps';
const HOLD = 'letting go too soon is a stop';
const MOVES_ON = 'a step that is done ends';
const OVERRUN = 'a step that outlasts its within is a fault';

/** The span in which a step may have begun, and when its transition may last have been true, and false. */
interface Times {
  readonly earliestMs: number;
  latestMs: number;
  metMs: number;
  unmetMs: number;
}

/** What the other rules have worked out about this scan. */
export interface ScanFindings {
  readonly wires: Wires;
  readonly mayRead: MayRead;
  readonly isHalted: boolean;
  readonly isPressed: boolean;
  /** The start buttons were pressed at home, with the start's conditions true. */
  readonly isStarted: boolean;
  /** The machine is ready if it needs to be, and no alarm keeps it from starting. */
  readonly mayStart: boolean;
}

/** Offers a transition to a place (a step, REST or HOMING), or names the rule that forbids it. */
type Offer = (to: number, rule?: string | false) => void;

/**
 * Follows a described cycle by its wires. Two steps can have the same outputs, so it keeps every
 * place at which the machine may rightly be. A rule is broken when none is left.
 */
export class CycleRules {
  /** The next time at which a step can end with no signal changing. */
  dueMs = Infinity;
  private places = new Map<number, Times>();
  private steps: readonly Step[] = [];
  private starts: readonly Way[] = [];
  private job: Job | undefined;
  private isFinishing = false;
  private isStepping = false;
  private mayBeStepping = false;
  private readonly homing;
  private readonly homingMs: number;

  constructor(
    private readonly facts: Facts,
    private readonly cylinders: CylinderRules,
  ) {
    const earlier = homingOf(facts);
    this.homing = facts.cylinders.flatMap((cylinder) => {
      const isItsTurn = all((earlier.get(cylinder) ?? []).map((one) => arrival(one, 'home')));
      return cylinder.coils.home ? { coil: cylinder.coils.home, isItsTurn } : [];
    });
    this.homingMs = facts.cylinders.reduce((sum, { limitMs }) => sum + limitMs + SLACK_MS, 0);
  }

  rest(nowMs: number) {
    this.places = new Map([[REST, begunAt(nowMs)]]);
  }

  check(findings: ScanFindings): Breach | null {
    const { wires, isHalted } = findings;
    const { nowMs, terminals } = wires;
    // A job is taken only at rest.
    const isNewJob = wires.job !== this.job;
    if (isNewJob)
      ({ steps: this.steps, starts: this.starts } = stepsOf(this.facts, (this.job = wires.job)));
    if (isNewJob || isHalted) this.rest(nowMs);
    this.followPanel(findings);

    const on = this.facts.moving.filter((name) => terminals[name]);
    const next = new Map<number, Times>();
    let broken = IN_ORDER;
    for (const [from, times] of this.places) {
      const offer: Offer = (to, rule) => {
        if (!this.shows(to, on)) return;
        if (rule) return void (broken = rule);
        const known = this.places.get(to) ?? next.get(to) ?? begunAt(nowMs);
        next.set(to, Object.assign(known, { latestMs: nowMs }));
      };
      const rule = this.offerTransitions(from, times, findings, offer);
      if (!this.shows(from, on)) continue;
      if (rule) broken = rule;
      else next.set(from, times);
    }
    if (next.size === 0) return this.breachOf(broken, wires);
    this.noteDue(next, nowMs);
    this.places = next;
    return null;
  }

  /** Expects the next step's outputs if it is due, none if a button was let go, or else no change. */
  private breachOf(rule: string, { terminals, before }: Wires): Breach {
    if (rule === OVERRUN) return mustFault(rule);
    const { moving } = this.facts;
    const step = this.steps[Math.max(...this.places.keys())];
    const due = this.steps[step?.ways[0].to]?.on ?? [];
    const kept = moving.filter((name) => before[name] && rule !== HOLD);
    const ending = step?.isWaiting ? step.off : (this.steps[step?.waits[0].to]?.off ?? []);
    const waiting = kept.filter((name) => rule !== FINISHED || !ending.includes(name));
    const right = rule === MOVES_ON ? due : waiting;
    const wrong = moving.filter((name) => terminals[name] !== right.includes(name));
    const levels = (wrong.length > 0 ? wrong : kept).map((name) => [name, !terminals[name]]);
    return { rule, expect: Object.fromEntries(levels) };
  }

  private followPanel({ wires, isPressed }: ScanFindings) {
    const { selector } = this.facts;
    const mayRest = this.places.has(REST) || this.places.has(HOMING);
    if (wires.command === 'finish') this.isFinishing = true;
    if (mayRest && (isPressed || this.places.size === 1)) this.isFinishing = false;
    if (!selector) return;
    if (mayRest || isPressed) this.isStepping = false;
    this.isStepping ||= !mayRest && wires.rests(selector, true, MOVE_MS);
    if (mayRest && this.places.size === 1) this.mayBeStepping = false;
    this.mayBeStepping ||= wires.lately(selector, true, MOVE_MS);
  }

  private shows(at: number, on: readonly string[]) {
    if (at === HOMING) return on.every((name) => this.homing.some(({ coil }) => coil === name));
    if (at === REST) return on.length === 0;
    const step = this.steps[at];
    const { off, free } = step;
    const isWanted = (name: string) => step.on.includes(name) && !off.includes(name);
    return this.facts.moving.every(
      (name) => free.includes(name) || isWanted(name) === on.includes(name),
    );
  }

  /** Offers each transition from a place, and returns the rule that staying there would break. */
  private offerTransitions(at: number, times: Times, findings: ScanFindings, offer: Offer) {
    if (at >= 0) return this.offerNextStep(at, times, findings, offer);
    const { wires, mayRead, isPressed, isStarted, mayStart } = findings;
    const outOfTurn =
      this.homing.some(({ coil, isItsTurn }) => wires.rose(coil) && !isItsTurn(mayRead, true)) &&
      'cylinders come home in their order';
    if (at === HOMING) {
      offer(REST);
      return outOfTurn || (wires.nowMs - times.latestMs > this.homingMs && FRESH);
    }
    const { seenHome, lacksHomeSensor, hasReturned } = this.cylinders;
    const isHome = hasReturned && seenHome(mayRead, true);
    const mayBeAway = lacksHomeSensor || seenHome(mayRead, false);
    offer(HOMING, isPressed && mayStart && mayBeAway ? outOfTurn : FRESH);
    const notStarted = isPressed && !isHome ? 'a cycle starts only from home' : !isStarted && FRESH;
    for (const { to, isChosen } of this.starts)
      offer(to, notStarted || (!isChosen(mayRead, true) && CHOSEN));
    return false;
  }

  private offerNextStep(place: number, times: Times, findings: ScanFindings, offer: Offer) {
    const { wires, mayRead, isPressed } = findings;
    const { nowMs, inputs } = wires;
    const { isMet, leastMs, withinMs, mustHold, isWaiting, ways, waits, agains } =
      this.steps[place];
    const dropsNothing = waits.some(({ to }) => this.steps[to].off.length === 0);
    const mayBeMet = isMet(mayRead, true);
    if (mayBeMet) times.metMs = nowMs;
    const mayLinger = this.mayBeStepping && (isWaiting || !this.isStepping || dropsNothing);
    if (mayLinger || isMet(mayRead, false)) times.unmetMs = nowMs;
    const isDone = mayBeMet && nowMs - times.earliestMs >= leastMs;
    const isHeld = this.facts.buttons.every((name) => inputs[name]);
    const letGo = mustHold && !isHeld && !(this.mayBeStepping && isDone) && HOLD;
    const tooSoon =
      letGo ||
      (!isDone && 'a step ends only when it is done') ||
      (this.isStepping && !isPressed && 'in Manual each step needs a fresh press');

    const notChosen = ({ isChosen }: Way) => !isChosen(mayRead, true) && CHOSEN;
    if (isDone && this.mayBeStepping) for (const wait of waits) offer(wait.to, notChosen(wait));
    for (const way of ways) {
      offer(way.to === END ? REST : way.to, tooSoon || notChosen(way));
      const lacksHands = this.facts.written.start?.holdThrough && !isHeld;
      const mayGoOn = !this.isFinishing && !lacksHands && this.facts.again(mayRead, true);
      const forbidden =
        tooSoon || notChosen(way) || (!mayGoOn && 'a cycle follows another only as described');
      if (way.to === END)
        for (const first of agains) offer(first.to, forbidden || notChosen(first));
    }
    if (mustHold && (!isHeld || this.mayBeStepping)) offer(REST);

    const { latestMs, metMs, unmetMs } = times;
    if (nowMs - Math.max(latestMs, metMs) > withinMs + SLACK_MS) return OVERRUN;
    const isLate = nowMs - Math.max(latestMs + leastMs, unmetMs) > SLACK_MS;
    return letGo || (isLate && (this.isStepping ? FINISHED : MOVES_ON));
  }

  private noteDue(next: Map<number, Times>, nowMs: number) {
    this.dueMs = Infinity;
    for (const [at, { earliestMs }] of next) {
      const endMs = earliestMs + (this.steps[at]?.leastMs ?? 0);
      if (endMs > nowMs || earliestMs === nowMs) this.dueMs = Math.min(this.dueMs, endMs);
    }
  }
}

function begunAt(nowMs: number): Times {
  return { earliestMs: nowMs, latestMs: nowMs, metMs: nowMs, unmetMs: nowMs };
}
