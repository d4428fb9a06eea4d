import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort } from '../../runtime/integrations/working-press.js';
import { configFile, eventually, startCutpress, talkTo } from '../../support/cutpress.js';
import { startPymodbus } from '../../support/modbus-rack.js';

/** Each value would read as another in any other type or word order. */
const CODINGS = [
  ['uint16', 'high-first', 40_001],
  ['int16', 'high-first', -12_345],
  ...['high-first', 'low-first'].flatMap((words) => [
    ['uint32', words, 3_000_000_123],
    ['int32', words, -70_001],
    ['float32', words, -1234.5],
  ]),
];
const RAW = { uint16: [0, 60_000], int16: [-30_000, 0], uint32: [0, 4e9] };
const FIRST_OUTPUT = 100;
const scaledOf = ([type, , raw]) => raw / (type === 'uint32' ? 1e4 : 10);

function keysOf([type, words]) {
  const raw = RAW[type] ?? [-100_000, 0];
  const scale = raw.map((end) => scaledOf([type, words, end]));
  return { device: 'rack', type, ...(type.endsWith('32') && { words }), raw, scale };
}

async function onPymodbus() {
  const rack = await startPymodbus('registers.py', [JSON.stringify(CODINGS)]);
  const [inputs, outputs, signals, wanted] = [{}, { Ram: {} }, {}, {}];
  for (const [at, coding] of CODINGS.entries()) {
    const keys = keysOf(coding);
    Object.assign(inputs, { [`I${at}`]: { kind: 'number' }, [`H${at}`]: { kind: 'number' } });
    outputs[`O${at}`] = { unit: 'V', value: scaledOf(coding) };
    signals[`I${at}`] = { ...keys, inputRegister: 2 * at };
    signals[`H${at}`] = { ...keys, holding: 2 * at };
    signals[`O${at}`] = { ...keys, holding: FIRST_OUTPUT + 2 * at };
    wanted[`I${at}`] = wanted[`H${at}`] = expect.closeTo(scaledOf(coding), 3);
  }
  const port = await freePort();
  const file = configFile({
    machine: { name: 'meters', inputs, outputs, cycle: [{ do: 'Ram', for: '1min' }] },
    watchdog: '1500ms',
    modbusServer: { port },
    devices: { rack: { driver: 'modbus-tcp', host: '127.0.0.1', port: rack.port, timeout: '2s' } },
    signals: {
      ...{ Start: { device: 'rack', input: 0 }, Stop: { device: 'rack', input: 1 } },
      ...{ Ram: { device: 'rack', coil: 0 }, ...signals },
    },
  });
  const places = CODINGS.map(([type, words], at) => [type, words, FIRST_OUTPUT + 2 * at]);
  return { file, port, wanted, written: () => rack.tell(JSON.stringify(places)) };
}

test('numbers are read from pymodbus and written to it, in every type and word order', async () => {
  const { file, port, wanted, written } = await onPymodbus();
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  await eventually(async () =>
    expect(await cutpress.status()).toMatchObject({ values: wanted, waitingFor: ['Start'] }),
  );
  await eventually(async () => expect(await written()).toEqual(CODINGS.map(([, , raw]) => raw)));

  const args = `-1 -0 -o 10 -p ${port} -t 3:float -B -r 32 -c 3 127.0.0.1`.split(' ');
  expect(spawnSync('mbpoll', args, { encoding: 'utf8' }).stdout).toMatch(/\[36]:\s+-1234.5\b/);
  const metrics = await (await fetch(`${cutpress.url}/metrics`)).text();
  expect(metrics).toMatch(/^cutpress_value\{signal="O1",unit="V".* -1234.5$/m);
  expect(spawnSync('promtool', ['check', 'metrics'], { input: metrics }).status).toBe(0);

  expect(await cutpress.stop()).toBe(0);
  expect(await written()).toEqual(CODINGS.map(() => 0));
});

test('probe shows each of them raw and scaled', async () => {
  const session = talkTo(['probe', (await onPymodbus()).file]);
  expect(await session.exited).toBe(0);
  for (const [at, coding] of CODINGS.entries())
    expect(session.output).toContain(`H${at}: raw ${coding[2]}, which is ${scaledOf(coding)}.`);
});
