import { setTimeout as sleep } from 'node:timers/promises';
import { detailOf, DeviceError } from '../device.js';
import { reading } from '../modbus/query.js';
import { Unit } from '../modbus/port.js';
import { Requester } from '../requester.js';
import type { ModbusConfig, Range } from '../wiring.js';

const CONNECT_MS = 3000;

export interface Outcome {
  /** Null unless the request was carried out. */
  readonly values: readonly number[] | null;
  /** The unit answered, with values or with an exception. */
  readonly isHeard: boolean;
  readonly tookMs: number;
  readonly detail: string;
}

/** A connection for trial reads. It cannot write, and it ignores the module's configured quirks. */
export class Session {
  /** The idle time before each request, beyond what the line itself needs. */
  gapMs = 0;
  private readonly unit: Unit;
  private readonly requester: Requester;
  private endedAtMs = 0;

  private constructor(readonly config: ModbusConfig) {
    this.unit = new Unit({ ...config, gapMs: 0, settleMs: 0 });
    this.requester = new Requester(config.timeoutMs, this.unit);
  }

  /** Throws if the port cannot be opened or the host reached. */
  static async with<T>(config: ModbusConfig, work: (session: Session) => Promise<T>): Promise<T> {
    const session = new Session(config);
    const { unit, requester } = session;
    const connecting = new Requester(CONNECT_MS, unit);
    try {
      await connecting.once(() => unit.connect((error) => requester.break(error)));
      await session.pendingDelay();
      return await work(session);
    } finally {
      for (const each of [connecting, requester]) each.break(new Error('closed'));
      unit.close();
    }
  }

  async read(range: Range): Promise<Outcome> {
    const gapLeftMs = this.endedAtMs + this.gapMs - performance.now();
    if (gapLeftMs > 0) await sleep(gapLeftMs);
    await this.pendingDelay();
    return this.readAtOnce(range, this.config.unit);
  }

  /** Skips the delay. In a search, a late reply is from another unit and cannot mislead. */
  async readAtOnce(range: Range, unit: number): Promise<Outcome> {
    const fromMs = performance.now();
    const query = reading(unit, range, (values) => values);
    const outcome = await this.requester
      .once(() => this.unit.ask(query))
      .then(
        (values) => ({ values, isHeard: true, detail: '' }),
        (error: unknown) => {
          const isHeard = error instanceof DeviceError && error.kind === 'refused';
          return { values: null, isHeard, detail: detailOf(error).en };
        },
      );
    this.endedAtMs = performance.now();
    return { ...outcome, tookMs: this.endedAtMs - fromMs };
  }

  private async pendingDelay(): Promise<void> {
    for (let wait = this.unit.pendingDelay(); wait; wait = this.unit.pendingDelay()) await wait;
  }
}
