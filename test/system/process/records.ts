// What records.test.ts shares with its long form in test/release.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import {
  configFile,
  eventually,
  scratch,
  startCutpress,
  warningsOf,
} from '../../support/cutpress.js';
import { FAST_PRESS } from '../../support/kills.js';
import { leavesOf, usedStore, zeroPage } from '../../support/stores.js';

/** A press with a data folder of its own, which can be run again and again. */
export function pressIn(folder = scratch(), keys = {}) {
  const args = ['run', configFile({ ...FAST_PRESS, ...keys }), '--port', '0', '--data', folder];
  const store = join(folder, 'press-simulated.db');
  return { folder, store, start: (options?) => startCutpress(args, options) };
}

export const lifetimeParts = async (cutpress) =>
  (await cutpress.call('GET', '/counters')).body.lifetimeParts;

/** Zeroes a page in a store of this size, and checks that it is repaired while the press works on. */
export async function repairsZeroedPage({ days, cyclesADay }) {
  const { store, start } = pressIn(undefined, { retention: { cycles: 3_000_000 } });
  usedStore(store, { days, cyclesADay });
  const { pageno, ncell } = leavesOf(store, 'cycles')[2];
  zeroPage(store, pageno);
  const cutpress = await start();
  await cutpress.call('PUT', '/recipes/Arandela', { runTime: '2min' });
  await cutpress.call('POST', '/sim/operator/on');

  const { code, body } = await cutpress.call('GET', '/cycles?cursor=1000&limit=1000');
  expect([code, body.items.length]).toEqual([200, 999 - ncell]);
  await eventually(async () =>
    expect(Object.keys(await warningsOf(cutpress))).toEqual(['records-salvaged']),
  );
  expect((await warningsOf(cutpress))['records-salvaged']).toContain(`Lost: ${ncell} cycles from`);
  expect((await cutpress.call('GET', '/recipes')).body.items).toHaveLength(1);
  const { parts, state } = (await cutpress.call('POST', '/commands/stop')).body;
  expect(state).toBe('idle');
  await eventually(async () =>
    expect(await lifetimeParts(cutpress)).toBe(days * cyclesADay + parts),
  );
  expect(existsSync(`${store}.damaged-1`)).toBe(true);
}
