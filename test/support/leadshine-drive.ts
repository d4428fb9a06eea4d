import { refusal, type ModbusUnit } from './modbus-unit.js';

const [STATUS, POSITION, CONTROL, ALARM, TRIGGER, PATH] = [
  0x1003, 0x1014, 0x1801, 0x2203, 0x6002, 0x6200,
];
const HOMING_RPM = 600;

/**
 * Makes a Modbus unit a Leadshine drive in PR mode. It shares no code with the driver, and its shaft
 * turns in real time at the commanded speed.
 */
export class FakeLeadshine {
  /** The shaft's true position in pulses. A reboot or a new zero changes only the drive's count. */
  shaft = 0;
  alarm = 0;
  isEnabled = true;
  isHomed = false;
  /** The shaft does not turn, though the drive says that it runs. */
  isJammed = false;
  /** A command shows no effect for this long, while the last one's "done" bits are still set. */
  beginsAfterMs = 10;
  /** Each command that was carried out, such as `to 4000`, `home` or `stop`. */
  commands: string[] = [];
  /** Says which requests lose their `request` on the way in, or their `reply` on the way out. */
  loses: (command: string) => 'request' | 'reply' | false = () => false;

  private zero = 0;
  private motion: { toShaft: number; perMs: number; fromMs: number; homes: boolean } | null = null;
  private atMs = performance.now();

  constructor(readonly unit: ModbusUnit) {
    unit.registers.set(0x0001, 10_000).set(0x000f, 0);
    unit.quirk = (request) => this.answer(request);
  }

  get isMoving() {
    this.turn();
    return this.motion !== null;
  }

  get moves() {
    return this.commands.filter((command) => command.startsWith('to'));
  }

  /** The drive's own count. */
  set count(pulses: number) {
    this.zero = this.shaft - pulses;
  }

  raise(alarm: number) {
    this.turn();
    Object.assign(this, { alarm, motion: null });
  }

  reboot() {
    this.turn();
    Object.assign(this, { motion: null, isHomed: false, alarm: 0, count: 0 });
  }

  private answer({ code, address, words }) {
    this.turn();
    const command = words ? commandIn(address, words) : 'read';
    const lost = this.loses(command);
    if (lost === 'request') return null;
    if (command === 'unknown') return refusal(code, 2);
    if (words) this.obey(command, words);
    this.show();
    return lost ? null : undefined;
  }

  private obey(command: string, words: number[]) {
    this.commands.push(command);
    const start = (toShaft, rpm, homes) => {
      const perMs = (rpm * this.unit.registers.get(0x0001)) / 60_000;
      const fromMs = performance.now() + this.beginsAfterMs;
      if (this.isEnabled && !this.alarm) this.motion = { toShaft, perMs, fromMs, homes };
    };
    if (command === 'stop') this.motion = null;
    if (command === 'reset') this.alarm = 0;
    if (command === 'zero') this.count = 0;
    if (command === 'home') start(0, HOMING_RPM, true);
    if (command.startsWith('to')) start(this.zero + Number(command.slice(3)), words[3], false);
  }

  private turn() {
    const [beforeMs, nowMs] = [this.atMs, (this.atMs = performance.now())];
    if (!this.isEnabled) this.motion = null;
    const { motion } = this;
    if (!motion || nowMs < motion.fromMs || this.isJammed) return;
    const reach = motion.perMs * (nowMs - Math.max(beforeMs, motion.fromMs));
    const gap = motion.toShaft - this.shaft;
    this.shaft += Math.sign(gap) * Math.min(reach, Math.abs(gap));
    if (reach < Math.abs(gap)) return;
    Object.assign(this, { motion: null, shaft: motion.toShaft });
    if (motion.homes) Object.assign(this, { isHomed: true, count: 0 });
  }

  private show() {
    const { motion, alarm, isEnabled, isHomed } = this;
    const isRunning = motion !== null && this.atMs >= motion.fromMs;
    const bits = [alarm, isEnabled, isRunning, 0, !isRunning, !isRunning, isHomed];
    const count = Math.round(this.shaft - this.zero);
    const status = bits.reduce((word: number, on, at) => (on ? word | (1 << at) : word), 0);
    this.unit.registers.set(STATUS, status).set(ALARM, alarm);
    this.unit.registers.set(POSITION, count >>> 16).set(POSITION + 1, count & 0xffff);
  }
}

function commandIn(address: number, words: number[]) {
  const isAbsoluteMove = words.length === 8 && words[0] === 0x01 && words[7] === 0x10;
  if (address === PATH && isAbsoluteMove) return `to ${(words[1] << 16) | words[2]}`;
  if (address === CONTROL && words[0] === 0x1111) return 'reset';
  const triggers = { 0x20: 'home', 0x21: 'zero', 0x40: 'stop' };
  return (address === TRIGGER && triggers[words[0]]) || 'unknown';
}
