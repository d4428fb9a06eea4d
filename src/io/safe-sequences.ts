import { setTimeout as sleep } from 'node:timers/promises';
import type { Bits } from '../model/signals.js';
import { text } from '../model/text.js';
import { PRIORITY, type Bus, type Priority } from './bus.js';
import type { Connection } from './connection.js';
import { DeviceError } from './device.js';
import { MISSED } from './requester.js';
import { isModbus, type RegisterWrite } from './wiring.js';

/** The sequences of requests with which a connection begins and ends. */
export class SafeSequences {
  constructor(
    private readonly connection: Connection,
    private readonly bus: Bus,
  ) {}

  /** Makes the `onConnect` writes. A refusal is thrown last: a later write may reset a watchdog. */
  async arm(): Promise<void> {
    const { config } = this.connection.owner.plan;
    let refusal: DeviceError | null = null;
    for (const write of isModbus(config) ? config.onConnect : []) {
      const refused = await this.writeRegister(write);
      refusal ??= refused;
    }
    if (refusal) throw refusal;
  }

  /** Writes the safe state: outputs off, numbers to 0, the dead time, and then the outputs that are safe when on. */
  async makeSafe(): Promise<void> {
    const { connection } = this;
    const { image, numbers, plan } = connection.owner;
    const { outputs, safe } = plan;
    image.desired = 0;
    numbers.desired = [];
    await this.write(outputs.mask & ~safe.on);
    for (const point of plan.numericOutputs) {
      const priority = numbers.energised.has(point.index) ? PRIORITY.halt : PRIORITY.normal;
      await this.until(() => connection.numbers.write(point), priority);
    }
    if ((connection.knownOn & safe.on) !== safe.on) await pause(safe.deadTimeMs);
    image.desired = safe.on;
    await this.write(safe.on);
    if (connection.readBackAfterMs === null) return;
    await pause(connection.readBackAfterMs);
    for (const part of connection.parts.outputs) {
      await this.until(() => connection.checkOutputs(part));
    }
  }

  async readInputs(): Promise<void> {
    const { connection } = this;
    const { plan, image } = connection.owner;
    // It takes several requests to know a drive's state.
    const isKnown = (): boolean => !plan.axis || image.drive !== null;
    for (const part of connection.parts.inputs)
      await this.until(async () => (await connection.readInputs(part)) && isKnown());
    for (const span of plan.numberReads) await this.until(() => connection.numbers.read(span));
  }

  /** Outputs that may be moving something are written first, ahead of other devices' reads. */
  private async write(outputs: Bits): Promise<void> {
    const { connection } = this;
    const { image, plan } = connection.owner;
    const moving = image.energised & plan.moving;
    const urgent = plan.axis ? PRIORITY.halt : PRIORITY.stop;
    const priorityOf = (batch: Bits): Priority => (batch & moving ? urgent : PRIORITY.normal);
    const batches = connection.device
      .batches(outputs)
      .sort((a, b) => priorityOf(b) - priorityOf(a));
    for (const batch of batches) {
      const part = connection.sharedWith(batch);
      if (part) await this.until(() => connection.checkOutputs(part, 0), priorityOf(batch));
      await this.until(() => connection.write(batch), priorityOf(batch));
    }
  }

  private async writeRegister(write: RegisterWrite): Promise<DeviceError | null> {
    const { device } = this.connection;
    const refusal = await this.refusalOf(async () =>
      device.writeRegisters?.(write.register, [write.value], true),
    );
    if (!refusal) return null;
    // A module's running watchdog locks its settings, which is harmless if the value is right.
    const held: unknown[] = [];
    const range = { table: 'holding', address: write.register, count: 1 } as const;
    await this.refusalOf(async () => held.push(...((await device.readRegisters?.(range)) ?? [])));
    if (held.includes(write.value)) return null;
    const [value, register] = [hex(write.value), hex(write.register)];
    const detail = text(
      `writing ${value} to register ${register}: ${refusal.words.en}`,
      `al escribir ${value} en el registro ${register}: ${refusal.words.es}`,
    );
    return new DeviceError('refused', detail);
  }

  private async refusalOf(send: () => Promise<unknown>): Promise<DeviceError | null> {
    const { requester } = this.connection;
    try {
      await this.until(async () => (await requester.attempt('setup', 1, send)) !== MISSED);
      return null;
    } catch (error) {
      if (error instanceof DeviceError && error.kind === 'refused') return error;
      throw error;
    }
  }

  /**
   * Repeats a request until it is answered. The device may be gone, so a retry has normal priority
   * and cannot delay another device's stop.
   */
  private async until(
    request: () => Promise<boolean>,
    priority: Priority = PRIORITY.normal,
  ): Promise<void> {
    const pendingDelay = (): Promise<void> | null => this.connection.pendingDelay();
    while (!(await this.bus.runOnce(priority, pendingDelay, request))) priority = PRIORITY.normal;
  }
}

function hex(word: number): string {
  return `0x${word.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Waits at least `durationMs`. A bare timer can fire early. */
async function pause(durationMs: number): Promise<void> {
  const untilMs = performance.now() + durationMs;
  while (performance.now() < untilMs) await sleep(untilMs - performance.now());
}
