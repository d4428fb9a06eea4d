import {
  createEmptyActor,
  initialTransition,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type StateValue,
} from 'xstate';
import type { Chart, ChartTimer, ScanEvent } from '../model/chart.js';
import type { SavableLogic } from '../model/logic.js';
import type { Scan } from '../model/scan.js';
import type { Bits, SignalSet } from '../model/signals.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

type ActorScope = Parameters<AnyStateMachine['transition']>[2];

// Charts have no effects, so they need no running actor. One inert scope serves every transition;
// XState's own `transition()` builds a new one per call and is several times slower.
const ignore = (): void => undefined;
const inertActor = createEmptyActor();
const INERT_SCOPE: ActorScope = {
  self: inertActor as unknown as ActorScope['self'],
  system: inertActor.system,
  id: '',
  sessionId: '',
  logger: ignore,
  defer: ignore,
  emit: ignore,
  stopChild: ignore,
  actionExecutor: ignore,
};

interface Saved {
  readonly value: string;
  readonly timers: readonly Timer[];
  readonly context?: unknown;
}

/** Runs a statechart as a PLC would: timers, then at most one event, then outputs. */
export class StatechartLogic implements SavableLogic {
  readonly timers = new Map<string, Timer>();
  private readonly wired: readonly { name: string; spec: ChartTimer; timer: Timer }[];
  private readonly done: Record<string, boolean> = {};
  private readonly resolved = new Map<string, AnyMachineSnapshot>();
  private snapshot: AnyMachineSnapshot;
  /** The scan's view that last caused no transition. Sending it again would change nothing. */
  private settledOn: Scan | null = null;
  private bits: Bits = 0;

  constructor(
    private readonly chart: Chart,
    private readonly outputs: SignalSet,
  ) {
    this.snapshot = initialTransition(chart.states)[0] as AnyMachineSnapshot;
    this.wired = Object.entries(chart.timers).map(([name, spec]) => {
      const timer = newTimer();
      this.timers.set(name, timer);
      return { name, spec, timer };
    });
  }

  scan(scan: Scan): Bits {
    if (this.expireTimers(scan, false) || scan !== this.settledOn) this.transition(scan);
    if (this.expireTimers(scan, true)) this.settledOn = null;
    return this.bits;
  }

  /** The active states, as XState writes them. */
  get value(): StateValue {
    return this.snapshot.value as StateValue;
  }

  save(): Saved {
    const context = (this.snapshot.context ?? {}) as object;
    return {
      value: JSON.stringify(this.value),
      timers: this.wired.map(({ timer }) => ({ ...timer })),
      ...(Object.keys(context).length > 0 && { context }),
    };
  }

  restore(saved: unknown): void {
    const { value, timers, context } = saved as Saved;
    const key = context ? value + JSON.stringify(context) : value;
    let snapshot = this.resolved.get(key);
    snapshot ??= this.chart.states.resolveState({
      value: JSON.parse(value) as StateValue,
      context: context ?? {},
    }) as AnyMachineSnapshot;
    this.resolved.set(key, snapshot);
    this.snapshot = snapshot;
    this.settledOn = null;
    for (const [index, { name, timer }] of this.wired.entries()) {
      this.done[name] = Object.assign(timer, timers[index]).done;
    }
  }

  private expireTimers({ clock }: Scan, isLate: boolean): boolean {
    let expired = false;
    for (const { name, spec, timer } of this.wired) {
      if (timer.sinceMs === null || timer.done || (spec.isLate ?? false) !== isLate) continue;
      if (onDelay(timer, true, timer.presetMs, clock)) expired = this.done[name] = true;
    }
    return expired;
  }

  private transition(scan: Scan): void {
    const event: ScanEvent = { type: 'scan', scan, done: this.done };
    const before = this.snapshot;
    this.snapshot = this.chart.states.transition(before, event, INERT_SCOPE);
    this.settledOn = this.snapshot === before ? scan : null;

    const { tags } = this.snapshot;
    for (const { name, spec, timer } of this.wired) {
      if (spec.restarts?.(before, this.snapshot)) onDelay(timer, false, 0, scan.clock);
      const [runs, wasDone] = [spec.runsWhile(tags, event), timer.done];
      const presetMs = runs ? spec.presetMs(scan.setup, tags) : 0;
      this.done[name] = onDelay(timer, runs, presetMs, scan.clock);
      if (spec.isLate && timer.done && !wasDone) this.settledOn = null;
    }
    const conditional = this.chart.conditionalOutputs?.(scan, tags) ?? [];
    this.bits = this.outputs.bits(tags) | this.outputs.bits(conditional);
  }
}
