import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closingStateOf } from '../../../src/runtime/control/process-watchdog.js';
import { waitForOrphans } from '../../../src/runtime/supervisor/make-safe.js';
import { eventually, isAlive } from '../../support/cutpress.js';
import { descending } from '../../support/wired.js';

function afterStop(more = {}) {
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const [name, value] of Object.entries({ SERVICE_RESULT: 'signal', MAINPID: '', ...more })) {
    vi.stubEnv(name, value);
  }
}

/** A control process that has lost its supervisor, and cannot reach its device yet. */
async function closing() {
  const wired = await descending();
  const { controlPid, child } = wired.cutpress;
  // A frozen process cannot switch the valve off when it loses the device.
  process.kill(controlPid, 'SIGSTOP');
  child.kill('SIGKILL');
  await wired.rack.stop();
  process.kill(controlPid, 'SIGCONT');
  const sign = () => closingStateOf(readFileSync(`/proc/${controlPid}/cmdline`, 'utf8'));
  await eventually(() => expect(sign()).toBe('closing'));
  afterStop();
  return { ...wired, controlPid };
}

test('a control process that is still closing is left to finish', async () => {
  const { controlPid, rack, on } = await closing();
  const outlasted = waitForOrphans(() => [controlPid, process.pid]);
  expect(on()).toBe('Y1 Lamp');
  await rack.start();
  await outlasted;
  expect(on()).toBe('');
});

test('one that hangs while closing is killed', async () => {
  const { controlPid } = await closing();
  process.kill(controlPid, 'SIGSTOP');
  await waitForOrphans(() => [controlPid]);
  await eventually(() => expect(isAlive(controlPid)).toBe(false));
});

test.each([{ SERVICE_RESULT: '' }, { MAINPID: '1' }])(
  'with %o the service has not ended, and nothing is looked for',
  async (env) => {
    const members = vi.fn(() => []);
    afterStop(env);
    await waitForOrphans(members);
    expect(members).not.toHaveBeenCalled();
  },
);
