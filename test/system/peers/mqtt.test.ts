import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'mqtt';
import { expect, onTestFinished, test } from 'vitest';
import { LINE } from '../../machines/described/machines.js';
import { freePort, pressConfig, workingPress } from '../../runtime/integrations/working-press.js';
import { configFile, eventually, scratch } from '../../support/cutpress.js';

/** A broker that keeps its subscribers' sessions across a restart, as a plant's would. */
async function mosquitto({ anonymous = true } = {}) {
  const [folder, port] = [scratch(), await freePort()];
  const file = join(folder, 'mosquitto.conf');
  const lines = [`listener ${port} 127.0.0.1`, `allow_anonymous ${anonymous}`, 'persistence true'];
  // Started by root, Mosquitto would otherwise change to a user who cannot write here.
  writeFileSync(file, [...lines, `persistence_location ${folder}/`, 'user root', ''].join('\n'));
  let child;
  const broker = {
    url: `mqtt://127.0.0.1:${port}`,
    log: '',
    async start() {
      broker.log = '';
      child = spawn('/usr/sbin/mosquitto', ['-v', '-c', file]);
      child.stderr.on('data', (text) => (broker.log += text));
      await eventually(() => expect(broker.log).toMatch(/ running/));
    },
    stop: () => child.kill() && once(child, 'exit'),
  };
  onTestFinished(() => void child.kill('SIGKILL'));
  await broker.start();
  return broker;
}

async function subscriber(url, clientId) {
  const client = connect(url, { clientId, clean: false, reconnectPeriod: 50 });
  onTestFinished(() => void client.end(true));
  const seen = { cycles: [], status: [], availability: [], topics: new Set() };
  client.on('error', () => {});
  client.on('message', (topic, payload) => {
    const leaf = topic.split('/').at(-1);
    seen.topics.add(topic);
    seen[leaf].push(leaf === 'availability' ? String(payload) : JSON.parse(String(payload)));
  });
  await client.subscribeAsync('#', { qos: 1 });
  return seen;
}

const warnings = async (press) => (await press.status()).warnings.map(({ code }) => code);

/** How many parts are in the store. Each has a row, and rows are numbered from 1. */
async function stored(press) {
  const page = await (await fetch(`${press.url}/metrics`)).text();
  return Number(/^cutpress_lifetime_parts_total\S+ (\d+)/m.exec(page)[1]);
}

async function storesMore(press) {
  const before = await stored(press);
  await eventually(async () => expect(await stored(press)).toBeGreaterThan(before + 1));
}

test('no cycle is missing after an outage of the broker and a restart of cutpress', async () => {
  const broker = await mosquitto();
  const seen = await subscriber(broker.url, 'plant');
  const config = pressConfig({ mqtt: { url: broker.url } });
  let press = await workingPress(config);
  const allArrive = async () => {
    const rows = Array.from({ length: await stored(press) }, (_, i) => i + 1);
    const arrived = () => seen.cycles.map(({ id }) => Number(id.split(':')[1]));
    await eventually(() => expect(arrived()).toEqual(expect.arrayContaining(rows)));
  };
  await eventually(() => expect(seen.cycles.length).toBeGreaterThan(0));
  expect(seen.cycles[0]).toMatchObject({ version: 1, simulated: true, outcome: 'done' });
  for (const topic of seen.topics) expect(topic).toMatch(/^cutpress\/[\w-]+\/press-simulated\//);

  await broker.stop();
  await eventually(async () => expect(await warnings(press)).toContain('mqtt'));
  await storesMore(press);
  await broker.start();
  await allArrive();
  expect(await warnings(press)).not.toContain('mqtt');

  await broker.stop();
  await storesMore(press);
  expect(await press.stop()).toBe(0);
  await broker.start();
  press = await workingPress(config);
  await allArrive();
  const ids = seen.cycles.map(({ id }) => id);
  expect(new Set(ids.map((id) => id.split(':')[0])).size).toBe(1);
  // The cursor survived: what was acknowledged long ago did not come again with the restart.
  expect(ids.slice(-2)).not.toContain(ids[0]);
  expect(ids.filter((id) => id === ids[0]).length).toBeLessThanOrEqual(2);
  expect(broker.log).not.toMatch(/SUBSCRIBE from cutpress/);
}, 60_000);

test.each(['SIGKILL', 'SIGTERM'])('status is retained, and %s shows as offline', async (signal) => {
  const broker = await mosquitto();
  const early = await subscriber(broker.url, 'early');
  const press = await workingPress(pressConfig({ mqtt: { url: broker.url, topic: 'hall/p1' } }));
  await eventually(() => expect(early.status.at(-1)?.state).toBe('running'));
  press.child.kill(signal);
  await eventually(() => expect(early.availability).toEqual(['online', 'offline']));

  const late = await subscriber(broker.url, 'late');
  await eventually(() =>
    expect([...late.topics].sort()).toEqual(['hall/p1/availability', 'hall/p1/status']),
  );
  expect(late.availability).toEqual(['offline']);
});

test('a described machine publishes under its own name, with the times of its own steps', async () => {
  const { url } = await mosquitto();
  const seen = await subscriber(url, 'plant');
  const cycle = [{ sujeción: 'A+' }, 'A-'];
  const machine = { name: 'stamp', cylinders: { A: { travel: '100ms' } }, cycle };
  await workingPress(configFile({ machine, http: { port: 0 }, mqtt: { url } }));
  await eventually(() => expect(seen.cycles.length).toBeGreaterThan(0));
  expect(Object.keys(seen.cycles[0].stepsMs)).toEqual(['sujeción', 'step2']);
  for (const topic of seen.topics) expect(topic).toMatch(/^cutpress\/[\w-]+\/stamp-simulated\//);
});

test('a refused login is a warning that does not give the credentials away', async () => {
  const { url } = await mosquitto({ anonymous: false });
  const press = await workingPress(
    pressConfig({ mqtt: { url, username: 'u-7f3', password: 'p-7f3' } }),
  );
  await eventually(() => expect(JSON.stringify(press.log)).toContain('Not authorized'));
  expect(JSON.stringify([press.log, await press.status()])).not.toMatch(/[up]-7f3/);
  expect(await press.stop()).toBe(0);
});

test('the status and each cycle carry the numbers', async () => {
  const broker = await mosquitto();
  const seen = await subscriber(broker.url, 'plant');
  await workingPress(configFile({ machine: LINE, http: { port: 0 }, mqtt: { url: broker.url } }));
  await eventually(() => expect(seen.cycles[0].values.Fed).toBeCloseTo(81, -0.5));
  expect(seen.status.at(-1).values).toMatchObject({ Gauge: 20, Pressure: expect.any(Number) });
});
