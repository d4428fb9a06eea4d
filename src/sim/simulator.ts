import { linkLost } from '../io/faults.js';
import type { Io } from '../io/io.js';
import { withDefaults, type Values } from '../model/fields.js';
import type { Machine } from '../model/machine.js';
import { sourceOf } from '../model/numerics.js';
import type { Plant } from '../model/plant.js';
import { setupOf, type Program } from '../model/program.js';
import type { Sample } from '../model/scan.js';
import { NO_SETPOINTS, type Setpoints } from '../model/setpoints.js';
import { type Bits, type Levels, overlay, type SignalSet, withBits } from '../model/signals.js';
import { inEach, text } from '../model/text.js';
import { LINK_LOST, PRESS_MS, type SimAction } from './actions.js';
import { SimulatedNumbers } from './simulated-numbers.js';

/** The plant advances in steps no longer than this, so it stays accurate at any scan time. */
const LONGEST_STEP_MS = 2;
/** No configuration names this device, so its name is translated like any other word. */
const NAME = text('simulator', 'simulador');
const LINK_CUT = text('link cut', 'enlace cortado');
const LINK_FAULT = {
  ...linkLost(NAME.en, LINK_CUT),
  cause: inEach((language) => linkLost(NAME[language], LINK_CUT).cause[language]),
};

/** A repeating chatter pattern, with bounces both shorter and longer than the default debounce. */
const CHATTER_EDGES_MS = [3, 5, 14, 16, 20, 31, 33, 47];
const CHATTER_PERIOD_MS = 47;

/** Simulates a plant, its control panel and its wiring, behind the same interface as real I/O. */
export class Simulator implements Io {
  readonly plant: Plant | null;
  readonly inputOverrides: Overrides;
  readonly outputOverrides: Overrides;
  readonly injectedFaults: Set<string>;
  readonly numbers: SimulatedNumbers | undefined;
  /** The controller's comparisons, which the conditions of simulated signals may read too. */
  comparisons: Levels | undefined;
  /** The outputs at their terminals. */
  terminals: Bits;
  /** The positions of the panel's controls, before debouncing. */
  panel: Bits = 0;
  /** How long a write takes to reach the terminals, as over a slow bus. */
  lagMs = 0;
  /** Outputs that their device never confirms off. Once live, such an output stays live. */
  unconfirmed: Bits = 0;

  private readonly fitted: Bits;
  private readonly sensors: readonly (readonly [name: string, bit: Bits])[];
  private readonly releaseAtMs = new Map<string, number>();
  private readonly pendingWrites: { readonly atMs: number; readonly outputs: Bits }[] = [];
  private live: Bits = 0;
  private targets = NO_SETPOINTS.targets;
  private nowMs = 0;

  /** With `plantValues` null there is no plant, and only actions drive the inputs. */
  constructor(
    private readonly machine: Machine,
    program: Program,
    plantValues: Values | null,
  ) {
    const { inputs, outputs, numerics } = machine;
    const setup = setupOf(machine, program);
    const values = withDefaults(machine.plant.fields, plantValues);
    this.plant = plantValues && machine.plant.create(values, setup);
    this.plant?.load(values, setup.job);
    this.injectedFaults = this.plant?.injectedFaults ?? new Set();
    this.numbers = numerics && new SimulatedNumbers(numerics, this.plant, this.injectedFaults);
    this.inputOverrides = new Overrides(inputs);
    this.outputOverrides = new Overrides(outputs);
    this.fitted = inputs.bits(program.fitted);
    this.sensors = Object.keys(this.plant?.sensors ?? {}).map((name) => [name, inputs.bit(name)]);
    this.terminals = outputs.safeOn;
  }

  open(): Promise<void> {
    return Promise.resolve();
  }

  poll(): void {
    // The plant is advanced in `read`, which knows the time.
  }

  replies(): null {
    return null;
  }

  read(nowMs: number): Sample {
    this.advanceTo(nowMs);
    const { numbers } = this;
    const sample = this.readBits(nowMs);
    if (!numbers) return sample;
    const fault = sample.fault ?? numbers.fault();
    return { ...sample, fault, ...numbers.read(this.targets, this.isLinkCut()) };
  }

  private readBits(nowMs: number): Sample {
    if (this.isLinkCut()) return { inputs: 0, stale: this.fitted, live: 0, fault: LINK_FAULT };

    let inputs = this.panel;
    const levels = this.plant?.sensors;
    for (const [name, bit] of this.sensors) if (levels?.[name]) inputs |= bit;
    inputs = this.inputOverrides.apply(inputs, nowMs) & this.fitted;
    const settled = this.terminals | (this.live & this.unconfirmed);
    this.live = this.pendingWrites.reduce((bits, { outputs }) => bits | outputs, settled);
    return { inputs, stale: 0, live: this.live, fault: null };
  }

  write(outputs: Bits, { targets }: Setpoints = NO_SETPOINTS): void {
    const { pendingWrites, lagMs } = this;
    this.targets = targets;
    if (this.isLinkCut()) {
      // With the link cut, the outputs go safe, as on a module that has its own watchdog.
      pendingWrites.length = 0;
      this.terminals = this.machine.outputs.safeOn;
    } else if (lagMs === 0 && pendingWrites.length === 0) this.terminals = outputs;
    else if (outputs !== (pendingWrites.at(-1)?.outputs ?? this.terminals)) {
      pendingWrites.push({ atMs: this.writeArrivesAtMs(), outputs });
    }
  }

  /** When a write made now would reach the terminals. Writes arrive in order. */
  writeArrivesAtMs(): number {
    return Math.max(this.nowMs + this.lagMs, this.pendingWrites.at(-1)?.atMs ?? 0);
  }

  close(): Promise<string[]> {
    this.terminals = this.machine.outputs.safeOn;
    return Promise.resolve([]);
  }

  /** `job` is the current job, with defaults. The job decides what stock `load` brings. */
  act(action: Exclude<SimAction, { type: 'operator' }>, job: Values | null): void {
    switch (action.type) {
      case 'set':
        for (const [name, on] of Object.entries(action.levels)) this.set(name, on);
        this.numbers?.hold(action.values ?? {});
        break;
      case 'press':
        this.set(action.signal, true);
        this.releaseAtMs.set(action.signal, this.nowMs + (action.forMs ?? PRESS_MS));
        break;
      case 'stick':
        for (const [name, on] of Object.entries(action.levels)) {
          this.overridesFor(name).stick(name, on);
        }
        this.numbers?.hold(action.values ?? {});
        break;
      case 'chatter':
      case 'unstick':
        this.overridesFor(action.signal)[action.type](action.signal);
        this.numbers?.release(action.signal);
        break;
      case 'inject':
        this.injectedFaults.add(action.fault);
        break;
      case 'clear':
        this.injectedFaults.delete(action.fault);
        break;
      case 'load':
        this.plant?.load(action.values, job);
    }
  }

  /** Whether the plant drives this input. The panel drives the others. */
  isSensor(name: string): boolean {
    return this.sensors.some(([sensor]) => sensor === name);
  }

  private isLinkCut(): boolean {
    return this.injectedFaults.has(LINK_LOST);
  }

  private overridesFor(name: string): Overrides {
    return this.machine.inputs.bit(name) ? this.inputOverrides : this.outputOverrides;
  }

  private set(name: string, on: boolean): void {
    this.releaseAtMs.delete(name);
    if (sourceOf(name) !== name) this.numbers?.driveBits.set(name, on);
    else if (this.isSensor(name)) this.inputOverrides.stick(name, on);
    else this.panel = withBits(this.panel, this.machine.inputs.bit(name), on);
  }

  private advanceTo(nowMs: number): void {
    while (this.pendingWrites.length > 0) {
      const [next] = this.pendingWrites;
      if (!next || next.atMs > nowMs) break;
      this.runTo(next.atMs);
      this.terminals = next.outputs;
      this.pendingWrites.shift();
    }
    this.runTo(nowMs);
  }

  private runTo(nowMs: number): void {
    const coils = this.machine.outputs.levels(this.outputOverrides.apply(this.terminals, nowMs));
    const controls = this.machine.inputs.levels(this.panel);
    const panel = this.comparisons ? { ...this.comparisons, ...controls } : controls;
    for (let leftMs = nowMs - this.nowMs; leftMs > 0; leftMs -= LONGEST_STEP_MS) {
      this.plant?.advance(Math.min(leftMs, LONGEST_STEP_MS), coils, this.targets, panel);
    }
    this.nowMs = nowMs;
    if (this.releaseAtMs.size === 0) return;
    for (const [name, atMs] of this.releaseAtMs) {
      if (nowMs <= atMs) continue;
      if (this.isSensor(name)) this.inputOverrides.unstick(name);
      else this.set(name, false);
      this.releaseAtMs.delete(name);
    }
  }
}

/** Forces signals to stick or chatter, whatever drives them. */
class Overrides {
  private stuck: Bits = 0;
  private stuckOn: Bits = 0;
  private chattering: Bits = 0;

  constructor(private readonly signals: SignalSet) {}

  stick(name: string, on: boolean): void {
    this.unstick(name);
    this.stuck |= this.signals.bit(name);
    this.stuckOn = withBits(this.stuckOn, this.signals.bit(name), on);
  }

  chatter(name: string): void {
    this.unstick(name);
    this.chattering |= this.signals.bit(name);
  }

  unstick(name: string): void {
    this.stuck &= ~this.signals.bit(name);
    this.chattering &= ~this.signals.bit(name);
  }

  apply(bits: Bits, nowMs: number): Bits {
    const held = overlay(bits, this.stuck, this.stuckOn);
    if (this.chattering === 0) return held;
    const edges = CHATTER_EDGES_MS.findIndex((atMs) => nowMs % CHATTER_PERIOD_MS < atMs);
    return withBits(held, this.chattering, edges % 2 === 1);
  }

  list(): Record<string, boolean | 'chatter'> {
    const { signals } = this;
    const on = signals.levels(this.stuckOn);
    const list: Record<string, boolean | 'chatter'> = {};
    for (const name of signals.namesOf(this.stuck)) list[name] = on[name] === true;
    for (const name of signals.namesOf(this.chattering)) list[name] = 'chatter';
    return list;
  }
}
