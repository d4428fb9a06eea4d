import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, ROOT, scratch } from '../../support/cutpress.js';
import { freePort, pressConfig, workingPress } from '../../runtime/integrations/working-press.js';

const EXAMPLE = join(ROOT, 'deploy/monitoring');
const TOKEN = 'a-token-for-this-test';

function promtool(args, options) {
  const { status, stdout, stderr, error } = spawnSync('promtool', args, {
    encoding: 'utf8',
    ...options,
  });
  expect(status, `${error ?? ''}${stdout}${stderr}`).toBe(0);
}

test('promtool accepts the metrics of a working press', async () => {
  const press = await workingPress();
  const input = await eventually(async () => {
    const page = await (await fetch(`${press.url}/metrics`)).text();
    expect(page).toMatch(/^cutpress_step_duration_seconds_count\{.* [1-9]/m);
    expect(page).toMatch(/^cutpress_lifetime_parts_total\{.* [1-9]/m);
    return page;
  });
  promtool(['check', 'metrics'], { input });
});

test('promtool accepts the scrape example and the alert rules as they are shipped', () => {
  promtool(['check', 'config', join(EXAMPLE, 'prometheus.yml')]);
});

test.each([false, true])(
  'Prometheus scrapes a press by the example; token: %s',
  async (guarded) => {
    const http = { port: 0, ...(guarded && { token: TOKEN, protectReads: true }) };
    const press = await workingPress(pressConfig({ http }));
    const cwd = scratch();
    cpSync(EXAMPLE, cwd, { recursive: true });
    let example = readFileSync(join(cwd, 'prometheus.yml'), 'utf8')
      .replace('127.0.0.1:8080', `127.0.0.1:${new URL(press.url).port}`)
      .replace('scrape_interval: 15s', 'scrape_interval: 1s');
    if (guarded) {
      example = example.replace(/# (?=authorization:| +credentials_file:)/g, '');
      writeFileSync(join(cwd, 'cutpress.token'), `${TOKEN}\n`);
    }
    writeFileSync(join(cwd, 'prometheus.yml'), example);

    const address = `127.0.0.1:${await freePort()}`;
    const flags = [
      '--config.file=prometheus.yml',
      '--storage.tsdb.path=data',
      `--web.listen-address=${address}`,
    ];
    const server = spawn('prometheus', flags, { cwd, stdio: 'ignore' });
    const ended = once(server, 'exit');
    onTestFinished(async () => {
      server.kill();
      await ended;
    });
    const query = new URLSearchParams({ query: 'cutpress_faults_total{code="stall"}' });
    await expect
      .poll(async () => (await fetch(`http://${address}/api/v1/query?${query}`)).json(), {
        timeout: 30_000,
        interval: 200,
      })
      .toMatchObject({
        data: { result: [{ metric: { instance: 'machine-1', machine: 'press' } }] },
      });
  },
);
