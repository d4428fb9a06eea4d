import { describe, expect, test } from 'vitest';
import type { Io } from '../../src/io/io.js';
import { BRAKE, DRIVE, eventually, LAMP, scanUntil, START, STOP, VALVE } from './rig.js';

/** An unopened `Io` for the machine of rig.ts, and the far end of its wires. */
interface Subject {
  io: Io;
  setInputs(bits: number): void;
  outputs(): number;
  cut(): unknown;
  restore(): unknown;
}

/** What the scan relies on, whatever carries the signals. */
export function ioContract(name: string, create: () => Promise<Subject>) {
  async function opened(outputs?: number) {
    const subject = await create();
    await subject.io.open();
    if (outputs !== undefined) {
      subject.io.write(outputs);
      await eventually(() => expect(subject.outputs()).toBe(outputs));
    }
    return subject;
  }

  describe(`${name} keeps the I/O contract`, () => {
    test('it opens in the safe state, with its inputs read', async () => {
      const { io, setInputs, outputs } = await create();
      setInputs(STOP);
      await io.open();
      expect(outputs()).toBe(BRAKE);
      expect(io.read(0)).toEqual({ inputs: STOP, stale: 0, live: BRAKE, fault: null });
    });

    test('each input reaches its own bit', async () => {
      const { io, setInputs } = await opened();
      for (const bits of [START, STOP, START | STOP, 0]) {
        setInputs(bits);
        expect(await scanUntil(io, ({ inputs }) => inputs === bits)).toMatchObject({ stale: 0 });
      }
    });

    test('each output reaches its own terminal, and is live from the write until it is off', async () => {
      const { io, outputs } = await opened(0);
      for (const bit of [DRIVE, VALVE, LAMP, BRAKE]) {
        io.write(bit);
        expect(io.read(performance.now()).live & bit).toBe(bit);
        await eventually(() => expect(outputs()).toBe(bit));
        io.write(0);
        await scanUntil(io, ({ live }) => live === 0);
        expect(outputs()).toBe(0);
      }
    });

    test('a lost link is a fault with stale inputs, and comes back in the safe state', async () => {
      const { io, setInputs, outputs, cut, restore } = await opened(DRIVE);
      setInputs(START);
      await scanUntil(io, ({ inputs }) => inputs === START);
      await cut();
      const sample = await scanUntil(io, ({ fault }) => fault);
      expect(sample).toMatchObject({
        inputs: 0,
        stale: START | STOP,
        fault: { code: 'link-lost' },
      });
      io.write(DRIVE | VALVE);
      await restore();
      expect(await scanUntil(io, ({ fault }) => !fault)).toMatchObject({ inputs: START, stale: 0 });
      expect(outputs()).toBe(BRAKE);
    });

    test('a device absent at start-up is a fault that goes when it appears', async () => {
      const { io, cut, restore } = await create();
      await cut();
      await io.open();
      expect(io.read(0).fault?.code).toBe('link-lost');
      await restore();
      expect(await scanUntil(io, ({ fault }) => !fault)).toMatchObject({ stale: 0 });
    });

    test('it closes in the safe state, even with a write under way', async () => {
      const { io, outputs } = await opened(DRIVE);
      io.write(DRIVE | VALVE);
      expect(await io.close()).toEqual([]);
      expect(outputs()).toBe(BRAKE);
    });
  });
}
