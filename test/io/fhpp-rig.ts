import { onTestFinished } from 'vitest';
import { programOf } from '../../src/model/program.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { FakeFhppDrive } from '../support/fhpp-drive.js';
import { eventually } from './rig.js';

export const MOVE = cutter.outputs.bit('Centring');
export const CENTRED = cutter.inputs.bit('Centred');

export async function startDrive(state = {}) {
  const drive = await Object.assign(new FakeFhppDrive(), state).start();
  onTestFinished(() => drive.stop());
  return drive;
}

export function servoWiring({ port }, config = {}) {
  const address = { host: '127.0.0.1', port, unit: 3, timeoutMs: 5000 };
  const axis = { unitsPerMm: 1000, speedPercent: 40, toleranceMm: 0.5 };
  return {
    devices: { servo: { driver: 'fhpp' as const, ...address, ...axis, ...config } },
    terminals: ['Centring', 'Centred'].map((signal) => ({
      signal,
      device: 'servo',
      kind: 'axis' as const,
      address: 0,
      invert: false,
    })),
  };
}

/** A drive alone, with the test in the place of the logic. */
export async function openServo(state = {}, config = {}) {
  const drive = await startDrive(state);
  const program = programOf(cutter, { fitted: ['Centring'] });
  const io = createFieldIo(cutter, program, servoWiring(drive, config));
  onTestFinished(async () => void (await io.close()));
  await io.open();

  /** Scans with these outputs until a sample passes. */
  const until = (outputs, targetMm, passes) =>
    eventually(() => {
      const sample = io.read(0);
      if (passes(sample)) return sample;
      io.write(outputs, { values: [], targets: [targetMm] });
      io.poll();
      throw new Error(`still ${JSON.stringify(sample)} after ${drive.words}`);
    });
  const exchanges = (outputs, targetMm, count = 20) => {
    const total = drive.telegrams.length + count;
    return until(outputs, targetMm, () => drive.telegrams.length >= total);
  };
  const centre = (targetMm) => until(MOVE, targetMm, ({ inputs }) => inputs === CENTRED);
  return { drive, io, until, exchanges, centre };
}
