import { expect, test } from 'vitest';
import { eventually, startCutpress } from '../../support/cutpress.js';
import { wiredRack } from '../../support/wired.js';

const DEAD_MS = 50;

/** A press in Manual with its clutch on. The brake is on a normally closed contact. */
async function stroking(lateMs) {
  const config = { machine: 'press', timers: { T37: '100ms' } };
  const wired = await wiredRack(config, { inverted: ['Brake', 'EStop'] });
  const { rack, set, on, until } = wired;
  const seen = [{ atMs: -Infinity, couplings: 'Brake' }];
  rack.lateMs = lateMs;
  rack.onWrite = ({ atMs }) => {
    const couplings = on().replace(/ ?LampManual/, '');
    if (couplings !== seen.at(-1).couplings) seen.push({ atMs, couplings });
  };
  set({ Power: true, SelManual: true });

  const cutpress = await startCutpress(['run', wired.file, '--port', '0']);
  await eventually(async () => {
    expect((await cutpress.status()).waitingFor).toEqual(['ManualClutch']);
  });
  set({ ManualClutch: true });
  await until('Clutch LampManual');

  async function expectOneCleanStroke() {
    await eventually(() => expect(on()).toMatch(/Brake/));
    expect(seen.map(({ couplings }) => couplings)).toEqual(['Brake', '', 'Clutch', '', 'Brake']);
    for (const at of [2, 4])
      expect(seen[at].atMs - seen[at - 1].atMs).toBeGreaterThanOrEqual(DEAD_MS);
  }
  return { ...wired, cutpress, expectOneCleanStroke };
}

test('the dead time holds at a device whose replies take longer than it', async () => {
  const { set, expectOneCleanStroke } = await stroking(DEAD_MS + 30);
  set({ ManualClutch: false });
  await expectOneCleanStroke();
});

test.for([
  ['supervisor', 'SIGTERM', 0],
  ['supervisor', 'SIGKILL', DEAD_MS + 30],
  ['control', 'SIGKILL', 0],
  ['control', 'SIGKILL', DEAD_MS + 30],
])(
  'it holds when %s gets %s in mid-stroke, with replies %i ms late',
  async ([who, signal, lateMs]) => {
    const { cutpress, expectOneCleanStroke } = await stroking(lateMs);
    process.kill(who === 'control' ? cutpress.controlPid : cutpress.child.pid, signal);
    await expectOneCleanStroke();
  },
);

test('it holds when the link is reset in mid-stroke, and the brake then stays on', async () => {
  const { rack, cutpress, expectOneCleanStroke } = await stroking(0);
  rack.reset();
  await eventually(async () => {
    expect((await cutpress.call('POST', '/commands/reset')).body).toMatchObject({
      lastStop: 'fault',
      step: 'idle',
    });
  });
  await expectOneCleanStroke();
});
