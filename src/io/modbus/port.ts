import { WordedError } from '../../model/errors.js';
import { text } from '../../model/text.js';
import { CLOSED, DeviceError, NOT_CONNECTED } from '../device.js';
import { busOf, quirksOf, type Range, type UnitConfig } from '../wiring.js';
import { Exchange } from './exchange.js';
import { RtuFraming, TcpFraming, type Framing } from './frames.js';
import { gapMs, InterFrameDelay, openingMs } from './inter-frame-delay.js';
import { SocketLine, type Line, type Listener } from './line.js';
import { type Query, reading, writing } from './query.js';

const AFTER_BUSY_MS = 10;
const DEAD_BUS = text('no unit on its bus answers', 'ninguna unidad de su bus responde');

interface Member {
  readonly config: UnitConfig;
  onLost(error: Error): void;
}

interface InFlight {
  readonly member: Member;
  readonly exchange: Exchange;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Ports are kept across reconnections, because a late reply can arrive after one. */
const ports = new Map<string, Port>();

function portOf(config: UnitConfig): Port {
  const port = ports.get(busOf(config)) ?? new Port();
  ports.set(busOf(config), port);
  return port;
}

/** One device's connection through a shared port. The drivers that speak Modbus extend it. */
export class Unit<Config extends UnitConfig = UnitConfig> implements Member {
  onLost: (error: Error) => void = () => undefined;
  private readonly port: Port;

  constructor(readonly config: Config) {
    this.port = portOf(config);
  }

  connect(onLost: (error: Error) => void): Promise<void> {
    this.onLost = onLost;
    return this.port.join(this);
  }

  pendingDelay(): Promise<void> | null {
    return this.port.pendingDelay(this);
  }

  ask<Result>(query: Query<Result>): Promise<Result> {
    return this.port.ask(this, query);
  }

  readRegisters(range: Range): Promise<number[]> {
    return this.ask(reading(this.config.unit, range, (words) => words));
  }

  writeRegisters(address: number, words: number[], isSingle: boolean): Promise<void> {
    return this.ask(writing(this.config.unit, { table: 'holding', address }, words, isSingle));
  }

  giveUp(): DeviceError | null {
    return this.port.giveUp(this);
  }

  close(): void {
    this.port.leave(this);
  }
}

/** A serial port or a TCP connection, open while any unit uses it, with one request at a time. */
class Port {
  private readonly members = new Set<Member>();
  private readonly delay = new InterFrameDelay();
  private opening: Promise<void> | null = null;
  private closing: Promise<unknown> = Promise.resolve();
  private line: Line | null = null;
  private framing: Framing = new TcpFraming();
  private inFlight: InFlight | null = null;
  private givenUp: Exchange | null = null;
  /** The units whose last request was abandoned, and may still be answered. */
  private readonly overdue = new Set<number>();
  /** The units that have timed out since the line last carried a byte. */
  private readonly silent = new Set<number>();

  join(member: Member): Promise<void> {
    this.members.add(member);
    return (this.opening ??= this.open(member.config));
  }

  /** If no other unit answers, the line may have died unnoticed, so it is closed for all. */
  leave(member: Member): void {
    if (!this.members.delete(member)) return;
    if (this.inFlight?.member === member) this.giveUp(member);
    const isDead = [...this.members].every(({ config }) => this.silent.has(config.unit));
    if (isDead) this.lose(new DeviceError('timeout', DEAD_BUS));
  }

  pendingDelay(member: Member): Promise<void> | null {
    if (!this.members.has(member)) return null;
    const { config } = member;
    return this.delay.wait(gapMs(config), quirksOf(config).settleMs ?? 0, this.flush);
  }

  ask<Result>(member: Member, query: Query<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.line || !this.members.has(member)) throw new WordedError(NOT_CONNECTED);
      const exchange = new Exchange(query, this.framing, this.givenUp);
      this.givenUp = null;
      this.inFlight = { member, exchange, resolve, reject };
      this.line.write(exchange.sent);
    });
  }

  giveUp(member: Member): DeviceError | null {
    const { inFlight } = this;
    const { config } = member;
    this.silent.add(config.unit);
    if (inFlight?.member !== member) return null;
    this.inFlight = null;
    this.givenUp = inFlight.exchange;
    this.overdue.add(config.unit);
    this.waitOutLateReply(config);
    return inFlight.exchange.timedOut(config.timeoutMs);
  }

  private readonly flush = (): Promise<void> => this.line?.flush() ?? Promise.resolve();

  private async open(config: UnitConfig): Promise<void> {
    const { closing } = this;
    const listener: Listener = {
      onData: (data) => this.receive(data),
      onLost: (error) => {
        if (this.closing === closing) this.lose(error);
      },
    };
    const line = await lineFor(config, listener);
    // The previous line must release its lock first, and this opening may be abandoned meanwhile.
    await closing;
    if (this.closing !== closing) throw new WordedError(CLOSED);
    this.line = line;
    this.framing = framingFor(config);
    await line.open().catch((error: unknown) => {
      listener.onLost(error as Error);
      throw error;
    });
    this.delay.opened();
    if (!this.framing.isNumbered) this.delay.extend(openingMs(config));
  }

  private receive(data: Buffer): void {
    const { inFlight } = this;
    this.delay.noteActivity();
    this.silent.clear();
    if (!inFlight) return this.givenUp?.keepReceived(data);
    const { config } = inFlight.member;
    try {
      const reply = inFlight.exchange.take(data);
      if (!reply) return;
      inFlight.resolve(reply.result);
    } catch (error) {
      const kind = error instanceof DeviceError ? error.kind : null;
      if (kind === 'busy') this.delay.extend(AFTER_BUSY_MS);
      else if (kind !== 'refused') this.waitOutLateReply(config);
      inFlight.reject(error);
    }
    this.inFlight = null;
    // The reply to a retry may really be the late first reply, with the second still to come.
    if (this.overdue.delete(config.unit)) this.waitOutLateReply(config);
  }

  private waitOutLateReply(config: UnitConfig): void {
    if (!this.framing.isNumbered) this.delay.extend(Math.max(config.timeoutMs, openingMs(config)));
  }

  private lose(error: Error): void {
    const members = [...this.members];
    this.members.clear();
    this.silent.clear();
    this.closing = Promise.all([this.closing, this.line?.close()]).then(() => null);
    this.opening = this.line = this.inFlight = this.givenUp = null;
    for (const member of members) member.onLost(error);
  }
}

async function lineFor(config: UnitConfig, listener: Listener): Promise<Line> {
  if (config.driver !== 'modbus-rtu') return new SocketLine(config, listener);
  // serialport loads native code, which may be missing where the wiring has no serial port.
  const { SerialLine } = await import('./serial-line.js');
  return new SerialLine(config, listener);
}

function framingFor(config: UnitConfig): Framing {
  if (config.driver === 'modbus-rtu') return new RtuFraming(config.echo);
  return config.driver === 'modbus-rtu-over-tcp' ? new RtuFraming(false) : new TcpFraming();
}
