import {
  BOUNCE_MS,
  CommonRules,
  FRESH,
  StartRule,
  LATE_SCANS,
  MOVE_MS,
  mustBeOff,
  mustFault,
  type Breach,
  type Rules,
  type Wires,
} from './rules.js';

const POSITIONS = ['SelManual', 'SelAuto', 'SelInch'];

export class PressRules implements Rules {
  private readonly common = new CommonRules(['Clutch']);
  private readonly manual = new StartRule(['ManualClutch', 'SecondHand']);
  private readonly auto = new StartRule(['AutoStart']);
  /** The brake let go on a fresh press, and nothing has stopped the press since. */
  private hasStartPermit = false;
  private readonly arm = new StartRule(['AutoArm']);
  private armedMs = -Infinity;
  private position = '';
  /** How long neither coupling has been on, while scans ran. */
  private neitherMs = 0;

  check(wires: Wires) {
    const { Power, EStop, GuardOpen, ManualBrake, AutoStop, MotorRunning } = wires.inputs;
    const positions = POSITIONS.filter((name) => wires.inputs[name]);
    const modeChanged = positions.join() !== this.position;
    this.position = positions.join();
    const isDriven = Power && (MotorRunning || !wires.has('MotorRunning'));
    const stopped =
      !isDriven || EStop || GuardOpen || ManualBrake || AutoStop || positions.length !== 1;
    const isOff = POSITIONS.every((name) => wires.rests(name, false, MOVE_MS));
    if (modeChanged) this.hasStartPermit = false;
    return (
      this.common.check(wires, stopped || modeChanged, isOff) ??
      this.braking(wires) ??
      this.start(wires, stopped, modeChanged) ??
      inching(wires) ??
      misfeed(wires)
    );
  }

  checkTerminals(wires: Wires) {
    const { Clutch, Brake } = wires.terminals;
    const { deadTime } = wires.settings.timersMs;
    if (Clutch && Brake)
      return mustBeOff('never Clutch with Brake', wires.rose('Brake') ? 'Brake' : 'Clutch');
    const rule = 'each coupling waits the dead time';
    if (wires.rose('Clutch') && wires.steadyMs('Brake') < deadTime)
      return mustBeOff(rule, 'Clutch');
    // With the link cut it is the module that brakes, at once. The damage from that is counted apart.
    const isEarly = wires.rose('Brake') && wires.steadyMs('Clutch') < deadTime;
    return isEarly && !wires.linkCut ? mustBeOff(rule, 'Brake') : null;
  }

  isTiming({ terminals, inputs }: Wires) {
    return !terminals.Brake && (!terminals.Clutch || inputs.SelInch);
  }

  private braking(wires: Wires): Breach | null {
    const { scanMs, timersMs, isShipped } = wires.settings;
    const isOn =
      wires.terminals.Clutch ||
      wires.terminals.Brake ||
      wires.fell('Clutch') ||
      wires.fell('Brake');
    this.neitherMs = isOn ? 0 : this.neitherMs + Math.min(wires.gapMs, scanMs);
    const limitMs = timersMs.deadTime + wires.lagMs + LATE_SCANS * scanMs;
    if (this.neitherMs <= limitMs + (isShipped ? 0 : timersMs.coast)) return null;
    return { rule: 'outside the dead time the brake is on', expect: { Brake: true } };
  }

  private start(wires: Wires, stopped: boolean, modeChanged: boolean): Breach | null {
    const { inputs, terminals, settings } = wires;
    const permitted = !stopped && wires.command !== 'stop' && !wires.fault;
    const mayStart = permitted && wires.lately('ClutchEngaged', false);
    const hasWork = wires.job !== null && (inputs.StripPresent || !wires.has('StripPresent'));
    const isByHand = inputs.SelManual || inputs.SelInch;
    this.manual.follow(wires, mayStart && isByHand && !modeChanged);
    const mayAuto = mayStart && inputs.SelAuto && hasWork;
    this.auto.follow(wires, this.isArmed(wires, mayAuto));
    const isPressed = () => this.manual.take(wires) || this.auto.take(wires);

    if (wires.fell('Brake')) {
      this.hasStartPermit = isPressed();
      this.armedMs = -Infinity;
      if (!this.hasStartPermit) return { rule: FRESH, expect: { Brake: true } };
    }
    if (!permitted || terminals.Brake) this.hasStartPermit = false;
    if (!terminals.Clutch) return null;

    if (wires.rose('Clutch') && !this.hasStartPermit && !isPressed())
      return mustBeOff(FRESH, 'Clutch');
    this.hasStartPermit = false;
    const runUpMs = Math.min(wires.nowMs, wires.steadyMs('Power'), wires.steadyMs('MotorRunning'));
    if (runUpMs < settings.timersMs.T37) {
      return mustBeOff('the clutch waits for the flywheel', 'Clutch');
    }
    const held = inputs.ManualClutch && (inputs.SecondHand || !wires.has('SecondHand'));
    return isByHand && !held
      ? mustBeOff('in Manual the clutch needs the buttons held', 'Clutch')
      : null;
  }

  /** With no arming button, Auto is always armed. */
  private isArmed(wires: Wires, mayAuto: boolean) {
    if (!wires.has('AutoArm')) return mayAuto;
    const { scanMs, debounceMs, timersMs } = wires.settings;
    const lateMs = LATE_SCANS * scanMs;
    const mayArm =
      mayAuto && (!wires.has('TopCam') || wires.lately('TopCam', true, BOUNCE_MS + lateMs));
    this.arm.follow(wires, mayArm);
    if (this.arm.take(wires)) this.armedMs = wires.nowMs;
    if (!mayArm) this.armedMs = -Infinity;
    return wires.nowMs - this.armedMs <= timersMs.armTime + debounceMs;
  }
}

function inching(wires: Wires): Breach | null {
  const { inputs, terminals, settings } = wires;
  const isOver = wires.steadyMs('Clutch') >= settings.timersMs.inchPulse;
  return inputs.SelInch && terminals.Clutch && isOver
    ? mustBeOff('in Inch a press gives one pulse', 'Clutch')
    : null;
}

function misfeed({ inputs, fault }: Wires): Breach | null {
  return inputs.Misfeed && !inputs.SelInch && !fault
    ? mustFault('a misfeed is a fault at once')
    : null;
}
