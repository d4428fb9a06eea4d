import { expect, onTestFinished, test } from 'vitest';
import { configFile, eventually, startCutpress } from '../../support/cutpress.js';
import { rawGateway } from '../../support/modbus-bridges.js';
import { FakeBus, SLOW } from '../../support/modbus-serial-bus.js';
import { wiredCutter } from '../../support/wired.js';
import { openPage, useChromium } from './browser.js';

useChromium();

const INPUTS = ['Power', 'EStop', 'SelManual', 'SelAuto', 'ManualClutch', 'ManualBrake'];
const PRESS_INPUTS = [...INPUTS, 'AutoStart', 'AutoStop', 'TopCam'];
const PRESS_COILS = ['Clutch', 'Brake', 'LampManual', 'LampAuto'];

const shows = (cutpress, status) =>
  eventually(async () => expect(await cutpress.status()).toMatchObject(status));

test('a module that misses requests is warned of in /status, the metrics and the page', async () => {
  const { rack, file } = await wiredCutter({}, { timeout: '120ms' });
  rack.quirk = ({ code }) => (code === 2 && rack.requests.length % 100 === 0 ? null : undefined);
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  await eventually(async () => {
    const { warnings, devices } = await cutpress.status();
    expect(warnings.map(({ code }) => code).sort()).toEqual(['device-retries', 'slow-inputs']);
    expect(JSON.stringify(warnings)).toContain('gap');
    expect(devices.rack.longestGapMs).toBeGreaterThan(120);
  });

  const metrics = await (await fetch(`${cutpress.url}/metrics`)).text();
  const valueOf = (name) => Number(RegExp(`${name}{device="rack".*} (.*)`).exec(metrics)[1]);
  expect(valueOf('cutpress_device_retries_total')).toBeGreaterThan(2);
  expect(valueOf('cutpress_device_longest_gap_seconds')).toBeGreaterThan(0.12);

  const { page, sees } = await openPage(cutpress.url);
  await sees(/went unread for \d+ ms/);
  expect(await page.locator('[data-device=rack]').innerText()).toMatch(/Connected[^]*\d{3} ms/);
});

/** A crank that turns while the clutch is on, and coasts for `coastMs`. The cam is wide. */
async function pressOverruns(pace, strokesPerMinute, coastMs) {
  const bus = Object.assign(new FakeBus(), { pace });
  const unit = bus.unit(1);
  const gateway = await rawGateway(bus);
  onTestFinished(gateway.stop);
  const held = { Power: true, SelAuto: true };
  let [degrees, lastMs, drivenAtMs] = [0, 0, -Infinity];
  unit.quirk = ({ atMs }) => {
    if (unit.coils[0]) drivenAtMs = atMs;
    degrees +=
      Math.max(0, Math.min(atMs, drivenAtMs + coastMs) - lastMs) * strokesPerMinute * 0.006;
    lastMs = atMs;
    held.TopCam = (degrees + 35) % 360 < 70;
    unit.inputs = PRESS_INPUTS.map((name) => held[name] === true);
  };
  const file = configFile({
    machine: 'press',
    settings: { model: 'washer', strokesPerMinute },
    job: { strokes: 1 },
    watchdog: '1500ms',
    devices: { module: { ...gateway.config, timeout: '1s' } },
    signals: Object.fromEntries([
      ...PRESS_INPUTS.map((name, input) => [name, { device: 'module', input }]),
      ...PRESS_COILS.map((name, coil) => [name, { device: 'module', coil }]),
    ]),
  });
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  await shows(cutpress, { waitingFor: ['AutoStart'] });
  held.AutoStart = true;
  await shows(cutpress, { state: 'faulted' });
  return (await cutpress.status()).fault;
}

test('a press that overruns the top on a slow bus has a fault that names the bus', async () => {
  const { code, cause, remedy } = await pressOverruns(SLOW, 215, 30);
  // The cam passes in 54 ms, so whether a read falls on it in time is chance.
  expect(['brake-overrun', 'no-cam-edge']).toContain(code);
  expect(cause).toMatch(/^The bus of device "module" was late.* \d+ ms, .* room for 25/);
  expect(remedy).toContain('faster bus');
});

test('on a quick bus, an overrun is blamed on the brake', async () => {
  const { code, cause } = await pressOverruns(null, 20, 900);
  expect(code).toBe('brake-overrun');
  expect(cause).not.toContain('bus');
});
