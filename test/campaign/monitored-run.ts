import type { Config } from '../../src/config/config.js';
import type { Command } from '../../src/scan/controller.js';
import { machineOf } from '../../src/machines/index.js';
import { perform } from '../../src/sim/scenario/run.js';
import type { Step } from '../../src/sim/scenario/steps.js';
import { LINK_LOST } from '../../src/sim/actions.js';
import { SimulationRunner } from '../../src/sim/simulation-runner.js';
import { DamageMonitor } from './damage-monitor.js';
import { MOVE_MS, Wires, type Breach, type RuleSettings, type Rules } from './rules.js';
import type { Subject } from './subjects.js';
import { Counters } from './counters.js';

/** The steps of a scenario that the campaign makes. */
export type Move = Exclude<Step, { type: 'until' | 'press' | 'operator' }>;

const NOT_OF_THE_MACHINE = [LINK_LOST, 'stall', 'interlock', 'logic-mismatch'];

/** A simulation whose inputs and outputs are checked against the rules, up to the first breach. */
export class MonitoredRun {
  readonly sim: SimulationRunner;
  readonly moves: Move[] = [];
  readonly counters = new Counters();
  breach: Breach | null = null;

  private readonly settings: RuleSettings;
  private readonly damageMonitor: DamageMonitor;
  private readonly terminals: Wires;
  private wires: Wires;
  private rules: Rules;
  /** When the present motion began, or null while nothing moves. */
  private startedMs: number | null = null;
  private partsBeforeRestart = 0;
  private scannedMs: number | null = null;
  private scans = 0;
  private last = { inputs: -1, written: -1, terminals: -1 };
  private watchUntilMs = 0;

  constructor(
    readonly subject: Subject,
    readonly config: Config,
  ) {
    const { program, plant, watchdogMs } = config;
    this.sim = new SimulationRunner(machineOf(program), program, plant, watchdogMs);
    const startButtons = [
      ...new Set([...subject.startButtons('Auto'), ...subject.startButtons('Manual')]),
      ...(subject.readyButton ? [subject.readyButton] : []),
    ];
    // An example's own program is held to the same rules as any other that ships.
    const isShipped = subject.described ? !subject.isWrongProgram : program.ladder.isShipped;
    this.settings = { ...program, watchdogMs, startButtons, isShipped };
    this.damageMonitor = new DamageMonitor(subject, this.sim, this.counters);
    this.terminals = new Wires(this.settings);
    this.wires = new Wires(this.settings);
    this.rules = subject.rules();
    this.sim.onScan = (nowMs, command) => this.afterScan(nowMs, command);
  }

  make(move: Move) {
    if (this.breach) return;
    if (move.type === 'wait') return this.wait(move.forMs);
    this.moves.push(move);
    if (move.type === 'restart') this.restart();
    else perform(this.sim, move);
    this.damageMonitor.note(move.type);
  }

  /** Adds the run's totals to the counters. */
  finish() {
    const { nowMs, plant } = this.sim.status();
    this.counters.add('totals', 'machine-hours', nowMs / 3_600_000);
    this.counters.add('totals', 'scans', this.scans);
    const counted = this.partsBeforeRestart + this.sim.controller.memory.production.progress.parts;
    this.counters.add('totals', this.subject.parts, plant[this.subject.parts] ?? counted);
  }

  private wait(forMs: number) {
    const fromMs = this.sim.nowMs;
    const cutShort = this.sim.until(() => this.breach !== null, forMs);
    // A wait runs the scans before its end, so it takes 1 ms more to include the last.
    this.moves.push({ type: 'wait', forMs: cutShort ? this.sim.nowMs - fromMs + 1 : forMs });
    this.breach ??= this.damageMonitor.check();
  }

  private restart() {
    const { sim, wires } = this;
    this.partsBeforeRestart += sim.controller.memory.production.progress.parts;
    sim.restart();
    const { fault } = sim.controller.memory.latch;
    const isKept = wires.fault !== null && !NOT_OF_THE_MACHINE.includes(wires.fault);
    if (isKept && fault?.code !== wires.fault) {
      this.breach = {
        rule: "a machine's fault outlives a restart",
        expect: { fault: wires.fault },
      };
    }
    this.countRuns(false);
    this.wires = Object.assign(new Wires(this.settings), {
      fault: fault?.code ?? null,
      lagMs: wires.lagMs,
    });
    this.rules = this.subject.rules();
    this.scannedMs = null;
    // No scan saw the terminals go safe. A clash on the way there shows as damage.
    this.terminals.terminals = {};
    this.last.inputs = -1;
  }

  private afterScan(nowMs: number, command?: Command) {
    const { wires, terminals, rules, settings, last } = this;
    const { controller, simulator } = this.sim;
    const { machine, sample, memory } = controller;
    const fault = memory.latch.fault?.code ?? null;
    const gapMs = nowMs - (this.scannedMs ?? nowMs);
    this.scannedMs = nowMs;
    this.scans++;
    // The rules give the same answer for as long as nothing changes, so most scans are skipped.
    const isSame =
      sample.inputs === last.inputs &&
      memory.outputs === last.written &&
      simulator.terminals === last.terminals;
    if (!isSame || fault !== wires.fault || command || gapMs > settings.scanMs) {
      this.watchUntilMs = nowMs + Math.max(MOVE_MS, settings.debounceMs) + 2 * settings.scanMs;
    } else if (nowMs > this.watchUntilMs && !rules.isTiming?.(wires, nowMs)) return;
    this.last = { inputs: sample.inputs, written: memory.outputs, terminals: simulator.terminals };

    if (fault && fault !== wires.fault) this.counters.add('faults', fault);
    const inputs = machine.inputs.levels(sample.inputs);
    const written = machine.outputs.levels(memory.outputs);
    const isStart = this.countRuns(this.subject.motion.some((name) => written[name]));
    wires.update(nowMs, inputs, written);
    wires.hasFaultChanged = fault !== wires.fault;
    wires.fault = fault;
    wires.selection = command?.move;
    wires.command = command?.type ?? null;
    wires.gapMs = gapMs;
    wires.lagMs = Math.max(wires.lagMs, simulator.lagMs);
    wires.job = memory.job;
    terminals.update(nowMs, inputs, machine.outputs.levels(simulator.terminals));
    terminals.linkCut = simulator.injectedFaults.has(LINK_LOST);
    this.breach ??= rules.checkTerminals(terminals) ?? rules.check(wires);
    if (isStart) this.breach ??= this.damageMonitor.beginRun(wires);
  }

  /** Returns whether motion has just begun. */
  private countRuns(isOn: boolean) {
    const { nowMs } = this.sim;
    const wasOn = this.startedMs !== null;
    if (isOn && !wasOn) {
      this.counters.add('totals', 'starts');
      this.startedMs = nowMs;
    } else if (wasOn && !isOn) {
      this.counters.add('totals', 'stops');
      this.counters.add('totals', 'hours in motion', (nowMs - this.startedMs) / 3_600_000);
      this.startedMs = null;
    }
    return isOn && !wasOn;
  }
}
