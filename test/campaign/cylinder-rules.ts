import { all, is, not, type Condition, type MayRead } from './condition.js';
import type { Cylinder } from './facts.js';
import { BOUNCE_MS, mustBeOff, mustFault, SLACK_MS, type Breach, type Wires } from './rules.js';

const ENDS = ['home', 'out'] as const;

/** What a described machine's cylinders promise, and what their sensors may be taken to say. */
export class CylinderRules {
  /** Every sensor says home. */
  readonly seenHome: Condition;
  /** The next time at which a cylinder with no home sensor will have had its time to return. */
  dueMs = Infinity;
  private readonly sensors: string[];
  /** The scan in which each sensor's level had lasted the debounce time. */
  private readonly settledMs = new Map<string, number>();
  /** Since when each cylinder with no home sensor has been driven home. */
  private readonly returningMs = new Map<Cylinder, number>();
  private readonly notHomed: Set<Cylinder>;
  private readonly withNoHomeSensor: Cylinder[];
  private faultedMs = 0;

  constructor(private readonly cylinders: readonly Cylinder[]) {
    this.sensors = cylinders.flatMap(({ sensors }) => ENDS.flatMap((end) => sensors[end] ?? []));
    this.seenHome = all(
      cylinders.flatMap(({ sensors: { home, out } }) => [
        ...(home ? [is(home)] : []),
        ...(out ? [not(is(out))] : []),
      ]),
    );
    this.withNoHomeSensor = cylinders.filter(({ sensors }) => !sensors.home);
    this.notHomed = new Set(this.withNoHomeSensor.filter(({ coils }) => coils.home));
  }

  get lacksHomeSensor() {
    return this.withNoHomeSensor.length > 0;
  }

  /** Each cylinder with no home sensor had been driven home for its travel time before this scan. */
  get hasReturned() {
    return this.notHomed.size === 0;
  }

  /** Tracks the sensors and the homing. Call this before any check in a scan. */
  follow(wires: Wires) {
    const { nowMs, before, settings } = wires;
    if (wires.fault) this.faultedMs = nowMs;
    for (const name of this.sensors) {
      const steadyMs = wires.steadyMs(name);
      if (steadyMs === 0) this.settledMs.delete(name);
      if (steadyMs >= settings.debounceMs && !this.settledMs.has(name))
        this.settledMs.set(name, nowMs);
    }
    this.dueMs = Infinity;
    for (const one of this.withNoHomeSensor) {
      const { out, home } = one.coils;
      if (before[out]) this.notHomed.add(one);
      const wasReturning = home ? before[home] : !before[out];
      if (wasReturning && nowMs - this.returningMs.get(one) >= one.travelMs)
        this.notHomed.delete(one);
      if (home ? wires.rose(home) : wires.fell(out)) this.returningMs.set(one, nowMs);
      const homeMs = this.returningMs.get(one) + one.travelMs;
      if (homeMs > nowMs) this.dueMs = Math.min(this.dueMs, homeMs);
    }
  }

  /** Reads inputs, and these outputs. Past its debounce, a sensor is never taken for what it was. */
  reader(wires: Wires, outputs = wires.terminals): MayRead {
    return (name, level) => {
      if (!(name in wires.inputs)) return (outputs[name] ?? false) === level;
      return wires.lately(name, level);
    };
  }

  checkCoils(wires: Wires): Breach | null {
    for (const { coils } of this.cylinders) {
      if (!wires.terminals[coils.out] || !wires.terminals[coils.home]) continue;
      return mustBeOff(
        'never both coils of a valve',
        wires.rose(coils.out) ? coils.out : coils.home,
      );
    }
    return null;
  }

  checkFaults(wires: Wires): Breach | null {
    if (wires.fault) return null;
    const isOn = (name?: string) =>
      wires.inputs[name] &&
      wires.nowMs - Math.max(this.faultedMs, this.settledMs.get(name)) >=
        BOUNCE_MS + wires.settings.scanMs;
    for (const { coils, sensors, limitMs } of this.cylinders) {
      if (isOn(sensors.home) && isOn(sensors.out)) return mustFault('both ends at once is a fault');
      const isLate = ENDS.some(
        (end) =>
          wires.terminals[coils[end]] &&
          wires.steadyMs(coils[end]) > limitMs + SLACK_MS &&
          wires.rests(sensors[end], false, limitMs + SLACK_MS),
      );
      if (isLate) return mustFault('a late cylinder is a fault');
    }
    return null;
  }
}
