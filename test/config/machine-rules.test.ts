// Rules that no shipped machine may need, on a cutter altered to need them.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { configFrom } from '../../src/config/load.js';
import { refusalOf } from './files.js';

vi.mock('../../src/machines/cutter/index.js', async (original) => {
  const { cutter } = await original();
  return {
    cutter: {
      ...cutter,
      settings: { ...cutter.settings, ...cutter.plant.fields },
      clutchBrake: { drive: 'Y1', brake: 'Y2', deadTime: 'T37' },
    },
  };
});

test.each([
  [{ settings: { sheets: 7 } }, 7, 7],
  [{ plant: { sheets: 8 } }, 8, 8],
  [{ settings: { sheets: 7 }, plant: { sheets: 8 } }, 7, 8],
])('a setting and a plant key of one name default to each other: %j', (given, setting, plant) => {
  const config = configFrom({ machine: 'cutter', ...given });
  expect([config.program.settings.sheets, config.plant.sheets]).toEqual([setting, plant]);
});

test('a drive and its brake must be on one device', () => {
  const data = parse(readFileSync('config/cutter-modbus-tcp.yaml', 'utf8'));
  data.devices.other = { ...data.devices.rack, unit: 2 };
  expect(configFrom(data).wiring).not.toBeNull();
  data.signals.Y2.device = 'other';
  expect(refusalOf(() => configFrom(data))).toBe(
    'signals.Y2: Y1 and Y2 must never be on together. Put both on rack.',
  );
});
