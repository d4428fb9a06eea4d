import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';

const RUN_IN_GUEST = fileURLToPath(new URL('guest/run.sh', import.meta.url));
const OUTPUTS = ['Y1', 'Y2', 'Y5', 'Y3', 'Y4', 'Lamp'];
const UNTIL_LIFT = ['+Y1', '+Lamp', '+Y2', '+Y5', '-Y1'];
const LEFT_SAFE = { driven: OUTPUTS, stillOn: [] };

let seen;

beforeAll(() => {
  const { status, stdout, stderr } = spawnSync(RUN_IN_GUEST, ['test/release/qemu/gpio-guest.js'], {
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
  seen = JSON.parse(stdout.trim().split('\n').at(-1));
}, 900_000);

test('on a real GPIO subsystem, no relay is pulsed at start, on fresh pins or used ones', () => {
  expect(seen.base).toBeGreaterThan(0);
  expect([seen.cycle.atStart, seen.killed.atStart]).toEqual([[], []]);
});

test('the relays switch for one cutter cycle and for nothing else, up to and including exit', () => {
  expect(seen.cycle).toMatchObject({
    changes: [...UNTIL_LIFT, '+Y3', '-Y2', '-Y5', '+Y4', '-Y3', '-Y4', '-Lamp'],
    status: 0,
    ...LEFT_SAFE,
  });
});

test('after kill -9 of the control process with valves on, the pins go safe', () => {
  expect(seen.killed).toMatchObject({
    changes: [...UNTIL_LIFT, '-Y2', '-Y5', '-Lamp'],
    status: 1,
    ...LEFT_SAFE,
  });
});
