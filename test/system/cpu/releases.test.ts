// What users of each earlier release wrote and stored, run through today's command.
// test/released/README.md says where each file comes from.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { configFile, ROOT, runCutpress, scratch, startCutpress } from '../../support/cutpress.js';

const INDICATORS = ['FaultLamp', 'Heartbeat'];
const CUTTER = ['SelManual', 'GuardOpen', 'BladeMotor', 'Shredder', 'Centring', ...INDICATORS];
const PRESS = ['TopCam', 'SecondHand', 'GuardOpen', 'StripPresent', 'ClutchEngaged', ...INDICATORS];
/** The options that each release had, by its commit. */
const RELEASES = {
  cd434da: { cutter: CUTTER, press: PRESS },
  '3bfbf79': {
    cutter: CUTTER,
    press: [...PRESS, 'SelInch', 'AutoArm', 'MotorRunning', 'PartOut', 'Misfeed'],
  },
};

/** The table of signals, and the lines that make a Pi's pins safe as it boots. */
const terminalsIn = (report) => ({
  table: report.match(/^Signal .*(\n.+)+/m)[0].replace(/ {2,}/g, ' | '),
  boot: report.match(/^gpio=.*/gm),
});

/** Whether a task is due depends on the day on which the test runs. */
const undated = (answer) =>
  JSON.parse(JSON.stringify(answer), (key, value) => (key === 'isDue' ? undefined : value));

describe.each(Object.entries(RELEASES))('%s', (commit, options) => {
  const released = join(ROOT, 'test/released', commit);
  const read = (path) => readFileSync(join(released, path), 'utf8');

  function filesLike(pattern) {
    const paths = readdirSync(released, { recursive: true }).filter((path) => pattern.test(path));
    if (paths.length === 0) throw new Error(`No released file is like ${pattern}.`);
    return paths;
  }

  function outputOf(...args) {
    const { status, stdout, stderr } = runCutpress(args, { cwd: released });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  const configs = filesLike(/^config\/(?!scenarios\/).+\.yaml$/);

  test.each(configs)('%s is valid, with the same terminals', (path) => {
    const then = read(`answers/check-${basename(path, '.yaml')}.txt`);
    expect(terminalsIn(outputOf('check', path))).toEqual(terminalsIn(then));
  });

  test.each(filesLike(/^config\/scenarios\/.+\.yaml$/))('%s passes', (path) => {
    expect(outputOf('simulate', path)).toMatch(/^1 passed, 0 failed$/m);
  });

  describe.each(Object.keys(options))("the %s's ladder equals the statechart", (machine) => {
    const expectProven = (config) =>
      expect(outputOf('verify', config, '--ladder', `ladder/${machine}.awl`)).toMatch(
        /^Proven[^]*the ladder and the statechart give the same outputs/,
      );

    test('with no options', () => expectProven(configFile({ machine })));
    test.each(filesLike(new RegExp(`^config/${machine}-.+\\.yaml$`)))('as in %s', expectProven);
    test('with every option', () =>
      expectProven(configFile({ machine, fitted: options[machine] })));
  });

  describe.each(readdirSync(join(released, 'data')))('the data of %s', (name) => {
    const answers = JSON.parse(read(`answers/http-${name}.json`));

    /** A copy, since opening changes it, and in the folder where that release would have left it. */
    function copied() {
      const folder = scratch();
      cpSync(join(released, 'config'), join(folder, 'config'), { recursive: true });
      const config = join(
        folder,
        configs.find((path) => basename(path) === `${name}.yaml`),
      );
      cpSync(join(released, 'data'), join(config, '../cutpress-data'), { recursive: true });
      return config;
    }

    async function expectAnswers(config, routes) {
      const env = { ...process.env, TZ: 'UTC' };
      const cutpress = await startCutpress(['run', config, '--port', '0'], { env });
      for (const route of routes) {
        // Not `text()`, which drops the byte order mark of a CSV.
        const now = Buffer.from(await (await fetch(cutpress.url + route)).arrayBuffer()).toString();
        if (route.includes('.csv')) expect.soft(now, route).toBe(answers[route]);
        else expect.soft(JSON.parse(now), route).toMatchObject(undated(answers[route]));
      }
      const codes = (await cutpress.status()).warnings.map(({ code }) => code);
      return codes.filter((code) => code !== 'ladder-unproven');
    }

    test('gives every row and field that it gave then', async () => {
      expect(await expectAnswers(copied(), Object.keys(answers))).toEqual([]);
    });

    test('gives them too after a backup and a restore', async () => {
      const [file, config] = [join(scratch(), 'backup.tar.gz'), join(scratch(), 'config.yaml')];
      outputOf('backup', copied(), file);
      outputOf('restore', file, config);
      const routes = Object.keys(answers).filter((route) => !['/job', '/status'].includes(route));
      expect(await expectAnswers(config, routes)).toEqual(['job-lost']);
    });
  });

  test.each(filesLike(/-recordings\/.+\.json$/))('%s replays identically', (path) => {
    const { fault, scans } = JSON.parse(read(path));
    expect(outputOf('replay', path)).toContain(
      `Identical outputs in all ${scans.length} scans, with the fault ${fault.code}.`,
    );
  });
});
