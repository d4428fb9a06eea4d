// The rules files import only each other, so that they share no mistake with the controller.

export type Levels = Readonly<Record<string, boolean>>;

/** A move at the panel that is shorter than this is a glitch. */
export const MOVE_MS = 50;
/** An output may be late by a scan each to read the terminal back, round the time up, and write. */
export const LATE_SCANS = 3;
/** A sensor that is lost for less than this has only bounced. */
export const BOUNCE_MS = 25;
/** A time limit may be overrun by this much: by a short stall, by rounding and by a few scans. */
export const SLACK_MS = 1000;
export const FRESH = 'motion starts only on a fresh press';

/** What the rules may know of a configuration. */
export interface RuleSettings {
  readonly scanMs: number;
  readonly debounceMs: number;
  readonly watchdogMs: number;
  readonly fitted: readonly string[];
  /** The buttons that start or arm the machine. */
  readonly startButtons: readonly string[];
  readonly timersMs: Readonly<Record<string, number>>;
  /** A user's program may trip the gate, and take its time to start and to brake. */
  readonly isShipped: boolean;
}

export interface Breach {
  readonly rule: string;
  /** The state that would have kept the rule, as the `expect` of a scenario. */
  readonly expect: Record<string, unknown>;
}

/** The wires after a scan, and what a person at the machine can tell. */
export class Wires {
  nowMs = 0;
  /** The inputs are raw, not debounced. */
  inputs: Levels = {};
  terminals: Levels = {};
  before: Levels = {};
  fault: string | null = null;
  hasFaultChanged = false;
  command: string | null = null;
  /** The move that this scan's command selects for jogging, or null if it selects none. */
  selection: string | null | undefined;
  /** The time since the scan before. */
  gapMs = 0;
  /** The most that the link has delayed a write. */
  lagMs = 0;
  linkCut = false;
  job: Readonly<Record<string, unknown>> | null = null;
  private readonly changedMs = new Map<string, number>();
  private readonly downMs = new Map<string, number>();

  constructor(readonly settings: RuleSettings) {}

  update(nowMs: number, inputs: Levels, terminals: Levels) {
    this.nowMs = nowMs;
    this.noteChanges(this.inputs, inputs);
    this.noteChanges(this.terminals, terminals);
    this.inputs = inputs;
    this.before = this.terminals;
    this.terminals = terminals;
    for (const name of this.settings.startButtons) {
      if (this.rests(name, false, MOVE_MS)) this.downMs.delete(name);
      else if (!this.isDown(name) && this.rests(name, true, this.settings.debounceMs))
        this.downMs.set(name, nowMs);
    }
  }

  /** How long a signal has had its level; Infinity if since power-up. */
  steadyMs(name: string) {
    return this.nowMs - (this.changedMs.get(name) ?? -Infinity);
  }

  rests(name: string, level: boolean, forMs: number) {
    return this.inputs[name] === level && this.steadyMs(name) >= forMs;
  }

  /** Whether an input has this level, or had it within the debounce time plus `moreMs`. */
  lately(name: string, level: boolean, moreMs = 0) {
    return !this.rests(name, !level, this.settings.debounceMs + moreMs);
  }

  /** Whether a start button was pressed, and has not been released since for longer than a glitch. */
  isDown(name: string) {
    return this.downMs.has(name);
  }

  /** When the present press of a start button began; Infinity if the button is not down. */
  downSinceMs(name: string) {
    return this.downMs.get(name) ?? Infinity;
  }

  rose(output: string) {
    return this.terminals[output] && !this.before[output];
  }

  fell(output: string) {
    return this.before[output] && !this.terminals[output];
  }

  has(signal: string) {
    return this.settings.fitted.includes(signal);
  }

  private noteChanges(before: Levels, after: Levels) {
    if (before === after) return;
    for (const name in before)
      if (before[name] !== after[name]) this.changedMs.set(name, this.nowMs);
  }
}

/**
 * The campaign's own start interlock: the buttons must be seen released, and then pressed, with every
 * permissive already true.
 */
export class StartRule {
  private wasReady = false;
  private leftReadyMs = -Infinity;
  private pressedMs = -Infinity;

  constructor(private readonly buttons: readonly string[]) {}

  follow(wires: Wires, permitted: boolean) {
    const { nowMs, settings } = wires;
    const buttons = this.buttons.filter((name) => wires.has(name));
    const down = buttons.filter((name) => wires.isDown(name)).length;
    if (this.wasReady) this.leftReadyMs = nowMs;
    if (!permitted) this.leftReadyMs = this.pressedMs = -Infinity;
    this.wasReady = permitted && down === 0;
    if (down < buttons.length) return;
    if (nowMs - this.leftReadyMs <= (settings.timersMs.twoHand ?? 0)) this.pressedMs = nowMs;
    this.leftReadyMs = -Infinity;
  }

  /** Whether there is a press to start on. One press permits one start. */
  take({ nowMs, settings }: Wires) {
    const { isShipped, timersMs, scanMs, watchdogMs } = settings;
    const withinMs = isShipped ? 0 : timersMs.startWithin + Math.max(scanMs, watchdogMs);
    const isFresh = nowMs - this.pressedMs <= withinMs;
    this.pressedMs = -Infinity;
    return isFresh;
  }
}

/** The rules for any machine. */
export class CommonRules {
  private fault: string | null = null;
  private wasAcknowledged = false;

  /** `moving` are the outputs that are off in the safe state. */
  constructor(private readonly moving: readonly string[]) {}

  check(wires: Wires, stopped: boolean, isAcknowledging: boolean): Breach | null {
    const { fault, terminals, command, settings } = wires;
    const cleared = fault === null ? this.fault : null;
    const wasAcknowledged = this.wasAcknowledged || isAcknowledging;
    this.wasAcknowledged = fault !== null && wasAcknowledged;
    this.fault = fault;
    if (cleared && command !== 'reset' && !wasAcknowledged) {
      return mustFault('a glitch acknowledges nothing');
    }
    if (settings.isShipped && (fault === 'interlock' || fault === 'logic-mismatch')) {
      return { rule: 'the logic never trips the gate or its twin', expect: { fault: 'none' } };
    }
    if (wires.gapMs > settings.watchdogMs && !fault) {
      return mustFault('a stall is a fault');
    }
    const on = this.moving.find((name) => terminals[name]);
    if (!on) return null;
    if (stopped || command === 'stop') return mustBeOff('a stop acts in its scan', on);
    return fault ? mustBeOff('the safe state holds while faulted', on) : null;
  }
}

export interface Rules {
  /** Checks the outputs as the controller writes them. */
  check(wires: Wires): Breach | null;
  /** Checks the outputs as they are at the machine, which a slow link reaches later. */
  checkTerminals(wires: Wires): Breach | null;
  /** True if the passing of time alone can break a rule. `wires` are those of the last check. */
  isTiming?(wires: Wires, nowMs: number): boolean;
}

export function mustFault(rule: string): Breach {
  return { rule, expect: { state: 'faulted' } };
}

export function mustBeOff(rule: string, ...outputs: string[]): Breach {
  return { rule, expect: Object.fromEntries(outputs.map((name) => [name, false])) };
}
