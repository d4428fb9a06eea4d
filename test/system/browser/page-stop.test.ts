// Stop under real fingers, the token, an adjusted job and the backup's button.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, runCutpress, scratch, startCutpress } from '../../support/cutpress.js';
import { FAST_PRESS } from '../../support/kills.js';
import { inspect, openPage, SCREENS, simulate, useChromium } from './browser.js';

useChromium();

const TOKEN = 'correct-horse-battery';

/** A press at work, and fingers that can touch its page without lifting. */
async function atWork(screen) {
  const cutpress = await simulate(FAST_PRESS);
  const opened = await openPage(cutpress.url, screen);
  const { page } = opened;
  const shows = (status) =>
    eventually(async () => expect(await cutpress.status()).toMatchObject(status), 5000);
  await cutpress.call('POST', '/sim/operator/on');
  await page.locator('.state.running').waitFor();
  const cdp = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    cdp.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: touchPoints.map((point, id) => ({ ...point, id })),
    });
  // From the corner of what is on the glass, which after a pinch is not the corner of the page.
  const stopAt = () =>
    page.evaluate(() => {
      const { x, y, width, height } = document.querySelector('button.stop').getBoundingClientRect();
      return {
        x: x + width / 2 - visualViewport.offsetLeft,
        y: y + height / 2 - visualViewport.offsetTop,
      };
    });
  return {
    ...opened,
    cdp,
    touch,
    stopAt,
    isStopped: () => shows({ state: 'idle', lastStop: 'stop command' }),
  };
}

test('Stop acts before the finger lifts, so it may slide too', async () => {
  const { touch, stopAt, isStopped } = await atWork(SCREENS.pi);
  const { x, y } = await stopAt();
  await touch('touchStart', { x, y });
  await touch('touchMove', { x: x - 25, y: y + 25 });
  await isStopped();
});

test('Stop acts while another finger rests on the glass', async () => {
  const { touch, stopAt, isStopped } = await atWork(SCREENS.pi);
  const resting = { x: 200, y: 300 };
  await touch('touchStart', resting);
  await touch('touchStart', resting, await stopAt());
  await isStopped();
});

test.each(['pi', 'phone'])('on the %s, Stop stays on the glass through a pinch', async (screen) => {
  const { page, touch, stopAt, isStopped } = await atWork({ ...SCREENS[screen], isMobile: true });
  const unpinched = await stopAt();
  const fingers = (apart) => [-apart, apart].map((dx) => ({ x: 150 + dx, y: 350 }));
  await touch('touchStart', ...fingers(20));
  for (let apart = 25; apart <= 120; apart += 5) await touch('touchMove', ...fingers(apart));
  await touch('touchEnd');
  await page.waitForTimeout(500);
  const scale = await page.evaluate(() => visualViewport.scale);
  expect(scale).toBeGreaterThan(2);
  const { x, y } = await stopAt();
  expect([x * scale, y * scale]).toEqual([
    expect.closeTo(unpinched.x, -1),
    expect.closeTo(unpinched.y, -1),
  ]);
  await touch('touchStart', { x, y });
  await isStopped();
});

test('on a low screen Stop lies over the keypad', async () => {
  const low = { ...SCREENS.pi, viewport: { width: 700, height: 200 } };
  const { page, touch, stopAt, isStopped } = await atWork(low);
  await page.locator('input[name=batch]').dispatchEvent('click');
  expect((await page.locator('.keypad').boundingBox()).y).toBeLessThan((await stopAt()).y);
  await touch('touchStart', await stopAt());
  await isStopped();
});

test('Stop gets through while more downloads hang than a browser has connections', async () => {
  const cutpress = await simulate(FAST_PRESS);
  const proxy = createServer((asked, answer) => {
    if (asked.url.includes('.csv')) return;
    const { method, headers } = asked;
    const onward = request(cutpress.url + asked.url, { method, headers }, (reply) =>
      reply.pipe(answer.writeHead(reply.statusCode, reply.headers)),
    );
    asked.pipe(onward.on('error', () => answer.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close().closeAllConnections());
  const { page, button } = await openPage(`http://127.0.0.1:${proxy.address().port}`);
  await cutpress.call('POST', '/sim/operator/on');
  await page.locator('.state.running').waitFor();
  await page.getByRole('link', { name: 'Maintenance' }).click();
  for (let taps = 0; taps < 7; taps++) await button('Logbook (CSV)').click();
  await button('Stop').click();
  await eventually(async () => expect((await cutpress.status()).state).toBe('idle'), 3000);
});

test.each(['Space', 'Enter'])(
  'Stop is the first stop of Tab, and acts as %s goes down',
  async (key) => {
    const { page, isStopped } = await atWork(SCREENS.desktop);
    await page.keyboard.press('Tab');
    await page.keyboard.down(key);
    await isStopped();
  },
);

test('the token is asked for at once, and a wrong one leaves the form open', async () => {
  const cutpress = await simulate({ machine: 'press', http: { token: TOKEN } });
  const { page, button, sees } = await openPage(cutpress.url);
  await sees('Without it, Stop on this page does not work.');
  await page.getByLabel('Token').fill(`${TOKEN}x`);
  await button('Use token').click();
  await sees('That token was not accepted.');
  await inspect(page, 'wrong-token');
  await page.getByLabel('Token').fill(TOKEN);
  await button('Use token').click();
  await page.getByLabel('Token').waitFor({ state: 'detached' });
  const [stop] = await Promise.all([page.waitForResponse(/stop/), button('Stop').first().click()]);
  expect(stop.status()).toBe(200);

  await page.evaluate(() => localStorage.setItem('cutpress.v1.token', 'the-token-of-last-year'));
  await page.reload();
  await sees('That token was not accepted.');
});

test('a job that is edited in mid-batch keeps its count, unless a new batch is asked for', async () => {
  const cutpress = await simulate({ ...FAST_PRESS, job: { runTime: '60min', batch: 5000 } });
  const { page, button, sees } = await openPage(cutpress.url, { ...SCREENS.pi, hasTouch: false });
  const shows = (status) =>
    eventually(async () => expect(await cutpress.status()).toMatchObject(status));
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () => expect((await cutpress.status()).parts).toBeGreaterThan(2));
  await cutpress.call('POST', '/commands/stop');
  await page.locator('.state.idle').waitFor();
  const { batch } = await cutpress.status();

  await page.locator('input[name=runTime]').fill('5 min');
  await sees('La cuenta sigue');
  await inspect(page, 'adjusting', false);
  await button('Aplicar').click();
  await shows({ job: { runTime: '5min' }, batch });
  await button('Deshacer').waitFor({ state: 'detached' });

  await page.locator('input[name=runTime]').fill('6 min');
  await button('Lote nuevo').click();
  await button('Reemplazarlo').click();
  await shows({ job: { runTime: '6min' }, batch: { made: 0 } });
});

test('Maintenance downloads a backup that restores, and says when it was made', async () => {
  const { url } = await startCutpress(['demo', 'press', '--port', '0']);
  const { page, button, sees } = await openPage(url);
  await page.getByRole('link', { name: 'Maintenance' }).click();
  await sees('No backup has been made.');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button('Download a backup').click(),
  ]);
  await sees(/^Last backup: /);
  await inspect(page, 'backup');
  expect(download.suggestedFilename()).toMatch(/^press-[\d-]+\.tar\.gz$/);
  const restored = runCutpress(['restore', await download.path(), `${scratch()}/press.yaml`]);
  expect(restored.stdout).toMatch(/^Restored press/);
});
