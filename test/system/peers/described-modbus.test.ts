import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort } from '../../runtime/integrations/working-press.js';
import { configFile, eventually, startCutpress } from '../../support/cutpress.js';
import { startPymodbus } from '../../support/modbus-rack.js';

// Fourteen cylinders go out and come home, one by one, between the first output and the last.
const CYLINDERS = [...'ABCDEFGHIJKLMN'];
const MACHINE = {
  name: 'thirty',
  inputs: { Start: 'button', Stop: 'stop' },
  cylinders: Object.fromEntries(
    CYLINDERS.map((name) => [name, { valve: 'bistable', travel: '100ms', limit: '30s' }]),
  ),
  outputs: { Blow: {}, Belt: {} },
  cycle: [
    { blow: { do: 'Blow', for: '200ms' } },
    ...['+', '-'].flatMap((sign) => CYLINDERS.map((name) => name + sign)),
    { carry: { do: 'Belt', for: '200ms' } },
  ],
};
const INPUTS = [
  'Start',
  'Stop',
  ...CYLINDERS.flatMap((name) => [0, 1].map((end) => name.toLowerCase() + end)),
];
const COILS = [
  ...CYLINDERS.flatMap((name) => [`Y${name}1`, `Y${name}0`]),
  'Blow',
  'Belt',
  'FaultLamp',
  'Heartbeat',
];

async function onARack() {
  const wires = CYLINDERS.flatMap((_, at) =>
    [false, true].map((level) => [2 + 2 * at + Number(level), 2 * at, level]),
  );
  const rack = await startPymodbus('loops.py', [JSON.stringify(wires)]);
  const port = await freePort();
  const file = configFile({
    machine: MACHINE,
    watchdog: '1500ms',
    modbusServer: { port },
    devices: { rack: { driver: 'modbus-tcp', host: '127.0.0.1', port: rack.port, timeout: '2s' } },
    signals: Object.fromEntries([
      ...INPUTS.map((name, input) => [name, { device: 'rack', input, invert: name === 'Stop' }]),
      ...COILS.map((name, coil) => [name, { device: 'rack', coil }]),
    ]),
  });
  /** Holds inputs, and gives every state that the coils have been in. */
  const hold = async (levels = {}) => {
    const held = Object.entries(levels).map(([name, level]) => [INPUTS.indexOf(name), level]);
    const states = await rack.tell(JSON.stringify(Object.fromEntries(held)));
    return states.map((state) => state.map((coil) => COILS[coil]));
  };
  await hold({ Stop: true });
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  const shows = (wanted) =>
    eventually(async () => expect(await cutpress.status()).toMatchObject(wanted));
  const start = async () => {
    await shows({ waitingFor: ['Start'] });
    await hold({ Start: true });
    await shows({ state: 'running' });
    await hold({ Start: false });
  };
  const mbpoll = (options) => {
    const args = `-1 -0 -o 10 -p ${port} ${options} 127.0.0.1`.split(' ');
    const { stdout } = spawnSync('mbpoll', args, { encoding: 'utf8' });
    return [...stdout.matchAll(/^\[\d+]:\s+(-?\d+)/gm)].map(([, value]) => Number(value));
  };
  return { cutpress, hold, shows, start, mbpoll };
}

/** Leaves out Heartbeat, and the gap in a change that took two writes: off goes before on. */
function settled(states) {
  const changes = states
    .map((state) => state.filter((name) => name !== 'Heartbeat'))
    .filter((state, at, all) => state.join() !== all[at - 1]?.join());
  const isGap = (state, at) =>
    [changes[at - 1], changes[at + 1]].every(
      (other) => other && state.every((name) => other.includes(name)),
    );
  return changes.filter((state, at) => !isGap(state, at)).map((state) => state.join(' '));
}

test('thirty inputs and thirty outputs make a cycle on a pymodbus rack, the last like the first', async () => {
  const { cutpress, hold, shows, start, mbpoll } = await onARack();
  const { inputs, outputs } = (await cutpress.call('GET', '/machine')).body;
  expect([Object.keys(inputs), Object.keys(outputs)]).toEqual([INPUTS, COILS]);

  // With the last input held off, the cycle must wait for it.
  await hold({ n1: false });
  await start();
  await shows({ step: 'step15', outputs: { YN1: true }, inputs: { n0: false } });
  const beats = async () => (await hold()).length;
  const before = await beats();
  await eventually(async () => expect(await beats()).toBeGreaterThan(before + 1));
  await shows({ step: 'step15', fault: null });
  // The Modbus server has Heartbeat in the sign bit, and the others as they are.
  const allOut = 0x5555555;
  for (const value of [allOut | (1 << 31), allOut])
    await eventually(() => expect(mbpoll('-t 3:int -B -r 18')).toEqual([value]));
  await hold({ n1: null });
  await shows({ parts: 1, state: 'idle', lastStop: 'cycle done', fault: null });

  const coilsWith = (out, home) =>
    CYLINDERS.slice(0, out)
      .map((name, at) => `Y${name}${Number(at >= home)}`)
      .join(' ');
  const cycle = [
    'Blow',
    ...CYLINDERS.map((_, at) => coilsWith(at + 1, 0)),
    ...CYLINDERS.map((_, at) => coilsWith(14, at + 1)),
    `${coilsWith(14, 14)} Belt`,
  ];
  await eventually(async () => expect(settled(await hold())).toEqual(['', ...cycle, '']));
  expect(mbpoll('-t 3:int -B -r 8')).toEqual([1]);

  const metrics = await (await fetch(`${cutpress.url}/metrics`)).text();
  expect(metrics).toMatch(/^cutpress_step_duration_seconds_count\{.*step="carry".* 1$/m);
  expect(metrics).toContain('machine="thirty"');
  expect(spawnSync('promtool', ['check', 'metrics'], { input: metrics }).status).toBe(0);
});

test('the last input stuck on is a fault that lights FaultLamp, and ending clears every coil', async () => {
  const { cutpress, hold, shows, start, mbpoll } = await onARack();
  await start();
  await hold({ n1: true });
  await shows({ fault: { code: 'N-both' } });
  await eventually(async () => expect((await hold()).at(-1)).toEqual(['FaultLamp', 'Heartbeat']));
  expect(mbpoll('-t 1 -r 62')).toEqual([1]);
  expect(await cutpress.stop()).toBe(0);
  expect((await hold()).at(-1)).toEqual([]);
});
