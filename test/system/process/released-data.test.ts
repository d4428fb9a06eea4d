// The data folders of each earlier release, served by today's command.
import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch, startCutpress } from '../../support/cutpress.js';
import { RELEASES } from '../released.js';

/** Whether a task is due depends on the day on which the test runs. */
const undated = (answer) =>
  JSON.parse(JSON.stringify(answer), (key, value) => (key === 'isDue' ? undefined : value));

describe.each(RELEASES)('%s', (_, { folder: released, configs, outputOf, read }) => {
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
});
