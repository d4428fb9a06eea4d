import { verbatim } from '../../model/text.js';
import { DeviceError, type Device } from '../device.js';
import type { LinkMeter } from '../link-meter.js';
import type { Plan } from '../plan.js';
import { MISSED, type Requester } from '../requester.js';
import { quirksOf } from '../wiring.js';
import { rawOf, wordsOf } from './coding.js';
import type { NumberImage } from './image.js';
import type { NumberPoint, NumberSpan } from './layout.js';

export interface NumberOwner {
  readonly plan: Plan;
  readonly numbers: NumberImage;
  readonly numberMeter: LinkMeter;
}

/** The numbers of one connection. Each method makes one request, and resolves with whether it was answered. */
export class NumberRegisters {
  /** The value of each output as it was last acknowledged, and when. An unanswered write removes it. */
  private readonly acknowledged = new Map<number, { value: number; atMs: number }>();

  constructor(
    private readonly owner: NumberOwner,
    private readonly device: Device,
    private readonly requester: Requester,
  ) {}

  /** Whether an output is known to be as desired. */
  isSent(point: NumberPoint): boolean {
    return this.acknowledged.get(point.index)?.value === this.desiredOf(point);
  }

  /** A new reading starts no scan, as a number may change in every one. The next scan takes it. */
  async read(span: NumberSpan): Promise<boolean> {
    const { owner, requester } = this;
    const part = 1 << (span.points[0]?.index ?? 0);
    const words = await requester.attempt('numbers', part, () => this.readRegisters(span));
    if (words === MISSED) return false;
    owner.numbers.take(span, words);
    owner.numberMeter.noteRead(part, requester.sentAtMs, requester.answeredAtMs);
    return true;
  }

  /** Writes the value that the scan last asked for. */
  async write(point: NumberPoint): Promise<boolean> {
    const { owner, requester, device, acknowledged } = this;
    const { index, address, coding } = point;
    const value = this.desiredOf(point);
    const isSingle = quirksOf(owner.plan.config).writes === 'single';
    if (value !== 0) owner.numbers.energised.add(index);
    acknowledged.delete(index);
    const answer = await requester.attempt('setpoint', 1 << index, async () =>
      device.writeRegisters?.(address, wordsOf(rawOf(value, coding), coding), isSingle),
    );
    if (answer === MISSED) return false;
    acknowledged.set(index, { value, atMs: requester.answeredAtMs });
    if (value === 0) owner.numbers.energised.delete(index);
    return true;
  }

  /** Throws if an output is not as it was written. One that cannot be read back is written again instead. */
  async check(point: NumberPoint): Promise<boolean> {
    const { owner, requester } = this;
    const { index, name, address, coding } = point;
    const { readBack = { offset: 0, afterMs: 0 } } = quirksOf(owner.plan.config);
    const known = this.acknowledged.get(index);
    if (readBack === 'none' || !known) return this.write(point);
    const isSettled = performance.now() >= known.atMs + readBack.afterMs;
    const words = await requester.attempt('setpoint-back', 1 << index, () =>
      this.readRegisters({ ...point, address: address + readBack.offset }),
    );
    if (words === MISSED) return false;
    if (!isSettled || words.join() === wordsOf(rawOf(known.value, coding), coding).join())
      return true;
    owner.numbers.energised.add(index);
    throw new DeviceError('outputs-lost', verbatim(name));
  }

  private desiredOf({ index }: NumberPoint): number {
    return this.owner.numbers.desired[index] ?? 0;
  }

  private async readRegisters(range: NumberPoint | NumberSpan): Promise<number[]> {
    return (await this.device.readRegisters?.(range)) ?? [];
  }
}
