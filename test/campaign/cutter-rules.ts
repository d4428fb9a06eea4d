import {
  BOUNCE_MS,
  CommonRules,
  FRESH,
  StartRule,
  MOVE_MS,
  mustBeOff,
  type Breach,
  type Rules,
  type Wires,
} from './rules.js';

const VALVES = ['Y1', 'Y2', 'Y3', 'Y4', 'Y5'];
const MOTORS = ['Lamp', 'BladeMotor', 'Shredder'];

export class CutterRules implements Rules {
  private readonly common = new CommonRules([...VALVES, ...MOTORS, 'Centring']);
  private readonly toCut = new StartRule(['Start']);
  private readonly toCentre = new StartRule(['Start']);
  /** The outputs that have come on in this run, and are still on. */
  private run: string[] = [];
  private stepping = false;
  private hasStep = false;

  check(wires: Wires) {
    const stopped = wires.inputs.Stop || wires.inputs.GuardOpen;
    return (
      this.common.check(wires, stopped, wires.rests('Stop', true, MOVE_MS)) ??
      this.checkTerminals(wires) ??
      sensors(wires) ??
      this.start(wires, stopped) ??
      this.step(wires)
    );
  }

  checkTerminals(wires: Wires) {
    const { terminals } = wires;
    if (terminals.Y1 && terminals.Y3)
      return mustBeOff('never Y1 with Y3', wires.rose('Y1') ? 'Y1' : 'Y3');
    if (terminals.Centring && terminals.Lamp)
      return mustBeOff('never Centring with Lamp', 'Centring');
    const valve = !terminals.Lamp && VALVES.find((name) => terminals[name]);
    return valve ? mustBeOff('no valve without Lamp', valve) : null;
  }

  private start(wires: Wires, stopped: boolean) {
    const { inputs, terminals, settings } = wires;
    const atHome =
      wires.lately('S3', true) &&
      wires.lately('S5', true) &&
      wires.lately('S2', false) &&
      wires.lately('S4', false);
    const mayMove =
      !stopped && wires.command !== 'stop' && !wires.fault && wires.job !== null && atHome;
    const isCentred = inputs.Centred || !wires.has('Centring');
    this.toCut.follow(wires, mayMove && wires.lately('S1', true) && isCentred);
    this.toCentre.follow(wires, mayMove);
    if (wires.rose('Centring') && !this.toCentre.take(wires)) return mustBeOff(FRESH, 'Centring');

    const alone = !terminals.Lamp && (terminals.BladeMotor || wires.rose('Shredder'));
    if (alone && settings.isShipped) {
      const motor = terminals.BladeMotor ? 'BladeMotor' : 'Shredder';
      return mustBeOff('the motors start only with Lamp', motor);
    }
    const started = MOTORS.filter((name) => wires.rose(name));
    const needsPress = started.length > 0 && this.run.length === 0;
    if (needsPress && !this.toCut.take(wires)) return mustBeOff(FRESH, started[0]);
    this.run = wires.fell('Lamp')
      ? []
      : [...this.run, ...started].filter((name) => terminals[name]);
    return null;
  }

  private step(wires: Wires): Breach | null {
    const { terminals, before } = wires;
    const isDown = wires.isDown('Start');
    if (wires.rests('SelManual', true, MOVE_MS)) this.stepping = true;
    else if (isDown && this.hasStep) this.stepping = false;
    this.hasStep ||= !isDown;

    const moved = VALVES.find((name) => terminals[name] !== before[name]);
    if (!moved || !this.stepping) return null;
    const isPressed = isDown && this.hasStep;
    this.hasStep = false;
    if (isPressed || !terminals.Lamp || !before.Lamp) return null;
    return { rule: 'in Manual each step needs a fresh press', expect: { [moved]: before[moved] } };
  }
}

function sensors(wires: Wires) {
  const bounceMs = wires.settings.isShipped ? 0 : BOUNCE_MS + wires.settings.scanMs;
  if (wires.rose('Y3') && !wires.lately('S3', true, bounceMs))
    return mustBeOff('Y3 switches on only with S3', 'Y3');
  if (wires.rose('Y1') && !wires.lately('S5', true, bounceMs))
    return mustBeOff('Y1 switches on only with S5', 'Y1');
  return null;
}
