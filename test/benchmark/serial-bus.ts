// A module at 9600 baud on a pty, whose frames take their real time.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pseudoTerminal } from '../support/modbus-bridges.js';
import { FakeBus, SLOW } from '../support/modbus-serial-bus.js';
import {
  COILS,
  here,
  INPUTS,
  launch,
  median,
  row,
  run,
  scratch,
  signalsOf,
  times,
  until,
} from './harness.js';

const TAPS = 200;
const TAP_MS = 100;
const STOPS = 200;
/** A tap that has had no effect by then is lost. */
const EFFECT_MS = 600;

const CUTTER = {
  config: { machine: 'cutter', job: { sheetMm: 840 } },
  inputs: INPUTS,
  coils: [...COILS, 'Heartbeat'],
  held: ['S1', 'S3', 'S5'],
  start: 'Start',
  stop: 'Stop',
};
const PRESS = {
  config: { machine: 'press', settings: { model: 'washer' }, job: { runTime: '1min' } },
  inputs: 'Power EStop SelManual SelAuto ManualClutch ManualBrake AutoStart AutoStop'.split(' '),
  coils: ['Clutch', 'Brake', 'LampManual', 'LampAuto', 'Heartbeat'],
  held: ['Power', 'SelAuto'],
  start: 'AutoStart',
  stop: 'AutoStop',
};

const LOOP = { raw: [4000, 20_000], scale: [0, 250] };
/** Its counter and its two analogue values are on modules of their own, so each takes a request. */
const LINE = {
  config: {
    machine: {
      name: 'line',
      inputs: { Fed: 'counter', Oil: 'number', Air: 'number' },
      outputs: ['Feed'],
      cycle: [{ do: 'Feed', until: 'Fed > 1 or Oil > 1 or Air > 1' }],
    },
  },
  inputs: ['Start', 'Stop'],
  coils: ['Feed', 'Heartbeat'],
  numbers: { Fed: { perUnit: 1, type: 'int32' }, Oil: LOOP, Air: LOOP },
  held: [],
  start: 'Start',
  stop: 'Stop',
};

const CONTROLLERS = {
  cutpress(rack, { config, inputs, coils, numbers = {} }) {
    const [devices, signals] = [{ rack }, signalsOf(inputs, coils)];
    for (const [at, [name, keys]] of Object.entries(numbers).entries()) {
      devices[name] = { ...rack, unit: 2 + at };
      signals[name] = { device: name, inputRegister: 0, ...keys };
    }
    return run({ ...config, devices, signals });
  },
  bare({ path }) {
    const loop = launch(process.execPath, [here('bare-rtu.js'), path]);
    spawnSync('chrt', ['--fifo', '--pid', '50', String(loop.child.pid)]);
    return loop;
  },
};

/** Starts and stops the machine `count` times. Each result is in ms from the press, or null if lost. */
async function tapping(controller, machine, pace, count) {
  const bus = Object.assign(new FakeBus(), { pace });
  const unit = bus.unit(1);
  for (const other of [2, 3, 4]) bus.unit(other).inputRegisters.set(0, 4000).set(1, 0);
  const port = await pseudoTerminal(bus, join(scratch(), 'tty'));
  let pressed = { name: '', fromMs: 0 };
  let changedAtMs = 0;
  let isOn = false;
  unit.quirk = ({ atMs }) => {
    const isDown = atMs >= pressed.fromMs && atMs < pressed.fromMs + TAP_MS;
    const on = [...machine.held, isDown && pressed.name];
    unit.inputs = machine.inputs.map((name) => on.includes(name));
  };
  unit.onWrite = ({ atMs }) => {
    if (unit.coils[0] !== isOn) [isOn, changedAtMs] = [unit.coils[0], atMs];
  };

  // The instant is chosen beforehand, not by a timer, which would lock to the polls.
  async function tap(name, level) {
    const fromMs = performance.now() + 250 + 200 * Math.random();
    pressed = { name, fromMs };
    const isOver = (nowMs) => nowMs > fromMs + (isOn === level ? TAP_MS : EFFECT_MS);
    await until(() => isOver(performance.now()), 'a tap');
    return isOn === level ? changedAtMs - fromMs : null;
  }
  async function firstOf(name, level) {
    const first = await tap(name, level);
    await until(async () => isOn === level || void (await tap(name, level)), name);
    return first;
  }

  const started = await controller(port.config, machine);
  await sleep(2000);
  const results = await times(count, async () => ({
    start: await firstOf(machine.start, true),
    stop: await firstOf(machine.stop, false),
  }));
  await started.kill();
  port.stop();
  const readsMs = unit.requests.filter(({ code }) => code === 2).map(({ atMs }) => atMs);
  const gapsMs = readsMs.slice(2).map((atMs, i) => atMs - readsMs[i + 1]);
  return { results, longestGapMs: Math.max(...gapsMs) };
}

export async function taps() {
  for (const [machine, button, label] of [
    [PRESS, 'stop', "the press's red button"],
    [CUTTER, 'start', "the cutter's Start"],
  ]) {
    const { results, longestGapMs } = await tapping(CONTROLLERS.cutpress, machine, SLOW, TAPS);
    const lost = results.filter((result) => result[button] === null).length;
    row(`Taps lost, ${label}`, `${lost} of ${TAPS}`, { target: 'none', met: lost === 0 });
    row('  longest gap between reads', `${longestGapMs.toFixed(0)} ms`);
  }
}

export async function tapsWithNumbers() {
  const { results, longestGapMs } = await tapping(CONTROLLERS.cutpress, LINE, SLOW, TAPS / 2);
  const lost = results.flatMap(Object.values).filter((ms) => ms === null).length;
  row('Taps lost, beside three numbers', `${lost} of ${TAPS}`, { target: 'none', met: lost === 0 });
  const machine = { name: 'line', outputs: ['Feed'], cycle: [{ do: 'Feed', for: '1min' }] };
  const bitsOnly = { ...LINE, config: { machine }, numbers: {} };
  const without = await tapping(CONTROLLERS.cutpress, bitsOnly, SLOW, TAPS / 2);
  row('  longest gap between reads', `${longestGapMs.toFixed(0)} ms`, {
    baseline: `${without.longestGapMs.toFixed(0)} ms with no numbers`,
  });
}

export async function serialStop() {
  for (const usbMs of [0, SLOW.usbMs]) {
    const p50 = async (controller) => {
      const { results } = await tapping(controller, CUTTER, { ...SLOW, usbMs }, STOPS);
      return median(results.map(({ stop }) => stop ?? Infinity));
    };
    const [ours, bare] = [await p50(CONTROLLERS.cutpress), await p50(CONTROLLERS.bare)];
    row(`Stop to coil off, 9600 baud, USB ${usbMs} ms, p50`, `${ours.toFixed(1)} ms`, {
      baseline: `${bare.toFixed(1)} ms bare master`,
      target: 'at most 1.35 ×',
      met: ours <= 1.35 * bare,
    });
  }
}
