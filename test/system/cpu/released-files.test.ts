// The configurations, scenarios and recordings of each earlier release, run through today's command.
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RELEASES } from '../released.js';

/** The table of signals, and the lines that make a Pi's pins safe as it boots. */
const terminalsIn = (report) => ({
  table: report.match(/^Signal .*(\n.+)+/m)[0].replace(/ {2,}/g, ' | '),
  boot: report.match(/^gpio=.*/gm),
});

describe.each(RELEASES)('%s', (_, { configs, filesLike, outputOf, read, expectPasses }) => {
  test.each(configs)('%s is valid, with the same terminals', (path) => {
    const then = read(`answers/check-${basename(path, '.yaml')}.txt`);
    expect(terminalsIn(outputOf('check', path))).toEqual(terminalsIn(then));
  });

  test.each(filesLike(/^config\/scenarios\/[^/]+\.yaml$/))('%s passes', expectPasses);

  test.each(filesLike(/-recordings\/.+\.json$/))('%s replays identically', (path) => {
    const { fault, scans } = JSON.parse(read(path));
    expect(outputOf('replay', path)).toContain(
      `Identical outputs in all ${scans.length} scans, with the fault ${fault.code}.`,
    );
  });
});
