import { expect, test } from 'vitest';
import { checkGpio } from '../../src/cli/check/gpio.js';
import { check } from '../../src/cli/check/command.js';
import { loadConfig } from '../../src/config/load.js';
import { file, printedBy } from '../config/files.js';

const INPUTS = { Start: 2, Stop: 3, S1: 4, S2: 5, S3: 20, S4: 21, S5: 22 };
const OUTPUTS = { Y1: 10, Y2: 11, Y5: 12, Y3: 13, Y4: 14, Lamp: 15 };

function cutterOn(changes = {}, device = {}) {
  const signals = Object.entries({ ...INPUTS, ...OUTPUTS }).map(([name, pin]) => [
    name,
    { device: 'pi', pin, ...changes[name] },
  ]);
  const devices = { pi: { driver: 'gpio', ...device } };
  return file(JSON.stringify({ machine: 'cutter', devices, signals: Object.fromEntries(signals) }));
}

test('outputs that their pulls hold safe get the firmware lines and no warning', () => {
  const path = cutterOn({ Y1: { pin: 8, invert: true }, Y2: { pin: 9 } });
  expect(checkGpio(loadConfig(path))).toEqual([
    expect.stringContaining('config.txt'),
    'gpio=8=op,dh',
    'gpio=9,12,13,14,15=op,dl',
  ]);
});

test('check warns of each output that its pull would switch on', () => {
  const path = cutterOn({ Y1: { pin: 8 }, Y2: { pin: 9, invert: true } });
  expect(printedBy(() => check(path)).text.match(/^Warning: pin.*/gm)).toEqual([
    'Warning: pin 8 is pulled up at power-up, which can switch Y1 on. Use a pin from 9 to 27, or fit a pull-down resistor.',
    'Warning: pin 9 is pulled down at power-up, which can switch Y2 on. Use a pin from 0 to 8, or fit a pull-up resistor.',
  ]);
});

test('there is no advice without the pins of a Pi', () => {
  expect(checkGpio(loadConfig(cutterOn({}, { chip: 'other-board' })))).toEqual([]);
  expect(checkGpio(loadConfig('config/cutter-modbus-tcp.yaml'))).toEqual([]);
  expect(checkGpio(loadConfig('config/cutter-sim.yaml'))).toEqual([]);
});
