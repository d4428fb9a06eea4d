// What users of the first release wrote and stored, run through today's command.
// test/released/README.md says where each file comes from.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { configFile, ROOT, runCutpress, scratch, startCutpress } from '../support/cutpress.js';

const RELEASED = join(ROOT, 'test/released');
const INDICATORS = ['FaultLamp', 'Heartbeat'];
const OPTIONS = {
  cutter: ['SelManual', 'GuardOpen', 'BladeMotor', 'Shredder', 'Centring', ...INDICATORS],
  press: ['TopCam', 'SecondHand', 'GuardOpen', 'StripPresent', 'ClutchEngaged', ...INDICATORS],
};

const read = (path) => readFileSync(join(RELEASED, path), 'utf8');

function filesLike(pattern) {
  const paths = readdirSync(RELEASED, { recursive: true }).filter((path) => pattern.test(path));
  if (paths.length === 0) throw new Error(`No released file is like ${pattern}.`);
  return paths;
}

function outputOf(...args) {
  const { status, stdout, stderr } = runCutpress(args, { cwd: RELEASED });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** The table of signals, and the lines that make a Pi's pins safe as it boots. */
const terminalsIn = (report) => ({
  table: report.match(/^Signal .*(\n.+)+/m)[0].replace(/ {2,}/g, ' | '),
  boot: report.match(/^gpio=.*/gm),
});

/** Whether a task is due depends on the day on which the test runs. */
const undated = (answer) =>
  JSON.parse(JSON.stringify(answer), (key, value) => (key === 'isDue' ? undefined : value));

test.each(filesLike(/^config\/[^/]+\.yaml$/))('%s is valid, with the same terminals', (path) => {
  const then = read(`answers/check-${basename(path, '.yaml')}.txt`);
  expect(terminalsIn(outputOf('check', path))).toEqual(terminalsIn(then));
});

test.each(filesLike(/^config\/scenarios\/.+\.yaml$/))('%s passes', (path) => {
  expect(outputOf('simulate', path)).toMatch(/^1 passed, 0 failed$/m);
});

describe.each(Object.keys(OPTIONS))("the %s's", (machine) => {
  describe('ladder is proven equal to the statechart', () => {
    const expectProven = (config) =>
      expect(outputOf('verify', config, '--ladder', `ladder/${machine}.awl`)).toMatch(
        /^Proven[^]*the ladder and the statechart give the same outputs/,
      );

    test('with no options', () => expectProven(configFile({ machine })));
    test.each(filesLike(new RegExp(`^config/${machine}-.+\\.yaml$`)))('as in %s', expectProven);
    test('with every option', () =>
      expectProven(configFile({ machine, fitted: OPTIONS[machine] })));
  });

  test('store gives every row and field that it gave then', async () => {
    // A copy, since opening migrates it, and in the folder where that release would have left it.
    const folder = scratch();
    const config = join(folder, `${machine}-sim.yaml`);
    cpSync(join(RELEASED, 'config', basename(config)), config);
    cpSync(join(RELEASED, 'data'), join(folder, 'cutpress-data'), { recursive: true });
    const env = { ...process.env, TZ: 'UTC' };
    const cutpress = await startCutpress(['run', config, '--port', '0'], { env });

    const answers = JSON.parse(read(`answers/http-${machine}-sim.json`));
    for (const [route, then] of Object.entries(answers)) {
      // Not `text()`, which drops the byte order mark of a CSV.
      const now = Buffer.from(await (await fetch(cutpress.url + route)).arrayBuffer()).toString();
      if (route.includes('.csv')) expect.soft(now, route).toBe(then);
      else expect.soft(JSON.parse(now), route).toMatchObject(undated(then));
    }
    expect((await cutpress.status()).warnings).toEqual([]);
  });

  test('recording replays to the same outputs and fault', () => {
    const [path] = filesLike(new RegExp(`^data/${machine}-.+\\.json$`));
    const { fault, scans } = JSON.parse(read(path));
    expect(outputOf('replay', path)).toContain(
      `Identical outputs in all ${scans.length} scans, with the fault ${fault.code}.`,
    );
  });
});
