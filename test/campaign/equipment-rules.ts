// What docs/own-machine.md promises of ready, of outputs with a `while`, of alarms and of setting up.
import type { MayRead } from './condition.js';
import { arrival, switchedBy, type Facts } from './facts.js';
import { mustBeOff, mustFault, SLACK_MS, type Breach, type Wires } from './rules.js';
import { TwoHandRule } from './two-hand-rule.js';

export class ReadyRules {
  /** A press has come, and no stop since. */
  mayBeReady = false;
  private readonly button: TwoHandRule | null;
  /** For each alarm, the last scan in which its condition may have been false. */
  private readonly clearMs = new Map<string, number>();

  constructor(private readonly facts: Facts) {
    this.button = facts.written.ready ? new TwoHandRule([facts.written.ready]) : null;
  }

  /** Follows the presses and the alarms, and returns whether anything may start in this scan. */
  mayStart(wires: Wires, isHalted: boolean) {
    const wasReady = this.mayBeReady;
    const isPressed = this.button?.arePressed(wires, !isHalted);
    this.mayBeReady = !isHalted && (wasReady || isPressed === true);
    for (const { code, when } of this.facts.alarms) {
      const mayBeClear = when(this.reader(wires, wires.before), false) || wires.fault !== null;
      if (mayBeClear || !this.clearMs.has(code)) this.clearMs.set(code, wires.nowMs);
    }
    return (wasReady || !this.button) && !this.isOverdue(wires, 'finish');
  }

  check(wires: Wires, isStartPressed: boolean, isWrongProgram: boolean): Breach | null {
    const { key, whiles } = this.facts;
    if (isStartPressed && !this.button) this.mayBeReady = true;
    if (this.isOverdue(wires, 'fault')) return mustFault('an alarm is a fault');
    for (const { name, indicator, when, while: written } of whiles) {
      const isOn = wires.terminals[name];
      const isHeldOff = !indicator && key && written !== 'ready' && wires.inputs[key];
      if (isOn && !indicator && !this.mayBeReady)
        return mustBeOff('a while output moves only when ready', name);
      if (isOn && isHeldOff) return mustBeOff('in setup no sensor starts an output', name);
      const mayRead = this.reader(wires, wires.terminals);
      if ((indicator ? !isWrongProgram : isOn) && !when(mayRead, isOn))
        return { rule: 'a while output follows its condition', expect: { [name]: !isOn } };
    }
    return null;
  }

  private isOverdue({ nowMs }: Wires, wanted: string) {
    return this.facts.alarms.some(
      ({ code, action, forMs }) =>
        action === wanted && nowMs - this.clearMs.get(code) > forMs + SLACK_MS,
    );
  }

  /** The wires do not show whether the machine runs, and a fault shows to the logic a scan late. */
  private reader(wires: Wires, outputs): MayRead {
    const isUnsure = wires.linkCut || wires.fault !== null;
    return (name, level) => {
      if (name === 'ready') return !level || this.mayBeReady;
      if (name === 'faulted') return level === (wires.fault !== null) || wires.hasFaultChanged;
      if (name === 'running' || name === 'idle') return true;
      if (!(name in wires.inputs)) return (outputs[name] ?? false) === level;
      return isUnsure || wires.lately(name, level);
    };
  }
}

export class SetupRules {
  private selected: string | null = null;
  /** The coil or output that must go off when the buttons are let go, unless its cylinder is there. */
  private pending: { output: string; sinceMs: number } | null = null;
  private readonly press: TwoHandRule;

  constructor(private readonly facts: Facts) {
    this.press = new TwoHandRule(facts.buttons);
  }

  check(wires: Wires, isHalted: boolean, mayStart: boolean, mayRead: MayRead): Breach | null {
    const { moving, cylinders, buttons } = this.facts;
    const { selection, terminals, nowMs } = wires;
    const isSelecting = selection !== undefined;
    const isPressed = this.press.arePressed(
      wires,
      !isHalted && !isSelecting && mayStart && this.selected !== null,
    );
    const switched = isPressed ? switchedBy(this.selected, cylinders) : [];
    const { pending } = this;
    const isLetGo = isSelecting || !buttons.every((name) => wires.inputs[name]);
    if (isHalted) [this.selected, this.pending] = [null, null];
    if (isSelecting) this.selected = selection;

    for (const name of moving.filter((one) => wires.rose(one) || wires.fell(one))) {
      const isSelected = switched.some(
        ({ output, level }) => output === name && level === terminals[name],
      );
      const isDropped = wires.fell(name) && (isHalted || (name === pending?.output && isLetGo));
      if (!isSelected && !isDropped)
        return {
          rule: 'in setup only a press moves the selection',
          expect: { [name]: !terminals[name] },
        };
      const isStroke = cylinders.some(({ coils }) => Object.values(coils).includes(name));
      if (wires.rose(name) && (isStroke || this.selected === name))
        this.pending = { output: name, sinceMs: nowMs };
    }
    if (!pending || this.pending !== pending) return null;
    if (!isLetGo) return this.noteArrival(pending, wires, mayRead);
    this.noteArrival(pending, wires, mayRead);
    this.pending = null;
    const isWrong = terminals[pending.output] && !pending.mayHaveArrived;
    return isWrong ? mustBeOff('letting go stops a jog', pending.output) : null;
  }

  private noteArrival(pending, { nowMs }: Wires, mayRead: MayRead) {
    for (const one of this.facts.cylinders) {
      const end = (['home', 'out'] as const).find((to) => one.coils[to] === pending.output);
      const isDue = end && (one.sensors[end] || nowMs - pending.sinceMs >= one.travelMs);
      pending.mayHaveArrived ||= isDue && arrival(one, end)(mayRead, true);
    }
    return null;
  }
}
