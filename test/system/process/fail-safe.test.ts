import { expect, test } from 'vitest';
import { eventually, isAlive, sabotaged, startCutpress } from '../../support/cutpress.js';
import { descending, scansPass } from '../../support/wired.js';

const pidOf = (cutpress, who) => (who === 'control' ? cutpress.controlPid : cutpress.child.pid);

// SIGUSR2 is an uncaught exception here.
test.for([
  ['control', 'SIGKILL', 1],
  ['control', 'SIGTERM', 0],
  ['control', 'SIGUSR2', 1],
  ['control', 'SIGSTOP', 1],
  ['supervisor', 'SIGKILL', 'SIGKILL'],
  ['supervisor', 'SIGTERM', 0],
  ['supervisor', 'SIGUSR2', 1],
])('%s gets %s: the valve goes off and both processes end', async ([who, signal, status]) => {
  const { cutpress, until } = await descending({}, sabotaged('throw'));
  process.kill(pidOf(cutpress, who), signal);
  await until('');
  expect(await cutpress.exited).toBe(status);
  await eventually(() => expect(isAlive(cutpress.controlPid)).toBe(false));
});

test('a frozen supervisor is a fault, and the machine then waits for a fresh Start', async () => {
  const { cutpress, until, on, set } = await descending();
  process.kill(cutpress.child.pid, 'SIGSTOP');
  await until('');
  process.kill(cutpress.child.pid, 'SIGCONT');
  await eventually(async () =>
    expect((await cutpress.status()).fault.code).toBe('supervisor-lost'),
  );
  await eventually(async () => {
    expect((await cutpress.call('POST', '/commands/reset')).code).toBe(200);
  });
  await scansPass(cutpress);
  expect(on()).toBe('');

  set({ Start: false });
  await eventually(async () => expect((await cutpress.status()).waitingFor).toEqual(['Start']));
  set({ Start: true });
  await until('Y1 Lamp');
});

test('after both are killed, a restart makes it safe, and a held Start moves nothing', async () => {
  const { cutpress, file, on } = await descending();
  process.kill(-cutpress.child.pid, 'SIGKILL');
  await cutpress.exited;
  expect(on()).toBe('Y1 Lamp');

  await scansPass(await startCutpress(['run', file, '--port', '0']));
  expect(on()).toBe('');
});

test('the date jumping a day either way neither fires a timer nor holds one up', async () => {
  const timers = { headTravel: '60s', T37: '1s', T33: '60s' };
  const { cutpress, set, until } = await descending({ timers }, sabotaged('date'));
  const fromMs = performance.now();
  set({ S2: true, S3: false });
  await until('Y1 Y2 Lamp');
  for (let jump = 0; jump < 2; jump++) {
    process.kill(-cutpress.child.pid, 'SIGUSR2');
    await scansPass(cutpress);
  }
  await until('Y1 Y2 Y5 Lamp');
  expect(performance.now() - fromMs).toBeGreaterThanOrEqual(1000);

  expect((await cutpress.call('POST', '/commands/stop')).body.fault).toBeNull();
  await eventually(() => expect(cutpress.log.at(-1).event).toBe('stopped'));
  expect(Date.now() - Date.parse(cutpress.log.at(-1).time)).toBeGreaterThan(86_000_000);
});

test('a log pipe that nobody reads holds up neither the scan nor the shutdown', async () => {
  const { cutpress, set, until } = await descending({ http: { rateLimit: 0 } });
  cutpress.child.stdout.pause();
  await cutpress.call('POST', '/commands/stop');
  // Each job is a log line: together, more than a pipe holds.
  for (let batch = 1; batch <= 2000; batch += 20) {
    const job = (_, more) => cutpress.call('PUT', '/job', { sheetMm: 840, batch: batch + more });
    await Promise.all(Array.from({ length: 20 }, job));
  }
  expect(cutpress.log.length).toBeLessThan(1000);

  set({ Start: false });
  await eventually(async () => expect((await cutpress.status()).waitingFor).toEqual(['Start']));
  set({ Start: true });
  await until('Y1 Lamp');
  expect(await cutpress.stop()).toBe(0);
  await until('');
});

test('a device that keeps its only connection for a second after a death is still made safe', async () => {
  const { cutpress, rack, until } = await descending();
  rack.exclusiveMs = 1000;
  process.kill(cutpress.controlPid, 'SIGKILL');
  await until('');
  await eventually(() => expect(cutpress.log.at(-1).msg).toBe('Outputs are safe.'));
});
