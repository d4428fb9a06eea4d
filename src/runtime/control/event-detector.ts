import type { Controller } from '../../scan/controller.js';
import type { Fault } from '../../model/fault.js';
import type { Values } from '../../model/fields.js';
import { isLive } from '../../scan/production.js';
import type { Levels } from '../../model/signals.js';
import { waitingFor } from '../../scan/status.js';
import { PeakValues } from './peak-values.js';

export const OUTCOMES = ['done', 'stopped', 'fault'] as const;

/** The work on one part, from the start or the previous part until it is counted or abandoned. */
export interface Cycle {
  readonly outcome: (typeof OUTCOMES)[number];
  readonly durationMs: number;
  readonly stepsMs: Readonly<Record<string, number>>;
  /** Stroke times, for a machine that times its strokes apart from its steps. */
  readonly travelsMs?: Readonly<Record<string, number>> | undefined;
  /** The highest that each numeric input reached. Only a machine that has any gives this. */
  readonly values?: Readonly<Record<string, number>> | undefined;
  readonly mode: string;
  readonly job: Values | null;
}

type EventBody =
  | { readonly type: 'started' | 'reset' }
  | { readonly type: 'cycle'; readonly cycle: Cycle; readonly parts: number }
  | { readonly type: 'stopped'; readonly reason: string }
  | { readonly type: 'fault'; readonly fault: Fault; readonly step: string }
  | { readonly type: 'refused'; readonly waitingFor: readonly string[] }
  | { readonly type: 'job'; readonly job: Values };

/** `atMs` is scan time. */
export type MachineEvent = EventBody & { readonly atMs: number };

/** Compares a controller's memory from scan to scan, and raises an event for each change. */
export class EventDetector {
  private running = false;
  private wasPaused = false;
  private parts = 0;
  private step: string;
  private job: Values | null;
  private fault: Fault | null;
  private inputs: Levels | null = null;
  private nowMs = 0;
  private cycleFromMs = 0;
  private stepFromMs = 0;
  private stepsMs: Record<string, number> = {};
  private readonly peaks: PeakValues | null;
  private readonly startButtons: string[];

  constructor(
    private readonly controller: Controller,
    private readonly emit: (event: MachineEvent) => void,
  ) {
    const { memory, machine } = controller;
    this.step = memory.production.progress.step;
    this.job = memory.job;
    this.peaks = machine.numerics?.inputs.length ? new PeakValues(controller) : null;
    this.fault = memory.latch.fault;
    this.startButtons = machine.inputs.namesOf(
      machine.inputs.where(({ starts, arms }) => starts && !arms),
    );
  }

  /** Call after every scan. */
  observe(nowMs: number): void {
    const { job, latch, production } = this.controller.memory;
    const { parts, step } = production.progress;
    const running = isLive(production.progress);
    this.nowMs = nowMs;

    if (running && !this.running) {
      this.beginCycle();
      this.raise({ type: 'started' });
    }
    if (parts !== this.parts) this.endCycle('done');
    if (running || this.running) this.peaks?.note(step);
    if (latch.fault !== this.fault) {
      const { fault } = latch;
      this.raise(fault ? { type: 'fault', fault, step: this.step } : { type: 'reset' });
    }
    if (this.running && !running) this.endRun();
    else if (step !== this.step) this.endStep();
    if (job && job !== this.job) this.raise({ type: 'job', job });
    this.checkStartButtons(running);

    this.running = running;
    this.wasPaused = production.progress.isPaused === true;
    this.parts = parts;
    this.step = step;
    this.fault = latch.fault;
    this.job = job;
  }

  private checkStartButtons(running: boolean): void {
    const { inputs } = this.controller.view;
    const before = this.inputs ?? inputs;
    this.inputs = inputs;
    if (inputs === before || !this.startButtons.some((name) => inputs[name] && !before[name]))
      return;
    // A program that was waiting for this button had no part in work, so its cycle begins here.
    if (this.wasPaused) this.beginCycle();
    // In setup a press may switch an output with no run, and the page says why one does nothing.
    if (!running && !this.running && this.controller.machine.mode(inputs) !== 'setup')
      this.raise({ type: 'refused', waitingFor: waitingFor(this.controller) });
  }

  private endRun(): void {
    const { machine, memory, view } = this.controller;
    const { wasLetGo = false, isSetting } = memory.production.progress;
    const cutShort = wasLetGo || view.halt || machine.stopReason(view.inputs, view.setup) !== null;
    const isInWork = !isSetting && !machine.betweenParts.includes(this.step);
    const hadPart = isInWork && this.nowMs > this.cycleFromMs;
    if (memory.latch.fault && hadPart) this.endCycle('fault');
    else if (cutShort && hadPart) this.endCycle('stopped');
    this.raise({ type: 'stopped', reason: memory.production.lastStop ?? '' });
  }

  private endStep(): void {
    const spentMs = Math.round(this.nowMs - this.stepFromMs);
    if (spentMs > 0) this.stepsMs[this.step] = (this.stepsMs[this.step] ?? 0) + spentMs;
    this.stepFromMs = this.nowMs;
  }

  private endCycle(outcome: Cycle['outcome']): void {
    const { machine, memory, view } = this.controller;
    this.endStep();
    const cycle = {
      outcome,
      durationMs: Math.round(this.nowMs - this.cycleFromMs),
      stepsMs: this.stepsMs,
      travelsMs: machine.monitors.travelsMs?.(memory.monitors),
      ...(this.peaks && { values: this.peaks.byName() }),
      mode: machine.mode(this.inputs ?? view.inputs),
      job: memory.job,
    };
    this.raise({ type: 'cycle', cycle, parts: memory.production.progress.parts });
    this.beginCycle();
  }

  private beginCycle(): void {
    this.cycleFromMs = this.stepFromMs = this.nowMs;
    this.stepsMs = {};
    this.peaks?.clear();
  }

  private raise(happening: EventBody): void {
    this.emit({ ...happening, atMs: this.nowMs });
  }
}
