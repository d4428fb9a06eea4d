// What users of each earlier release wrote and stored.
// test/released/README.md says where each file comes from.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, runCutpress } from '../support/cutpress.js';

const INDICATORS = ['FaultLamp', 'Heartbeat'];
const CUTTER = ['SelManual', 'GuardOpen', 'BladeMotor', 'Shredder', 'Centring', ...INDICATORS];
const PRESS = ['TopCam', 'SecondHand', 'GuardOpen', 'StripPresent', 'ClutchEngaged', ...INDICATORS];
/** The options that each release had, by its commit. */
const OPTIONS = {
  cd434da: { cutter: CUTTER, press: PRESS },
  '3bfbf79': {
    cutter: CUTTER,
    press: [...PRESS, 'SelInch', 'AutoArm', 'MotorRunning', 'PartOut', 'Misfeed'],
  },
};

function releaseOf(commit, options) {
  const folder = join(ROOT, 'test/released', commit);
  const read = (path) => readFileSync(join(folder, path), 'utf8');

  function filesLike(pattern) {
    const paths = readdirSync(folder, { recursive: true }).filter((path) => pattern.test(path));
    if (paths.length === 0) throw new Error(`No released file is like ${pattern}.`);
    return paths;
  }

  function outputOf(...args) {
    const { status, stdout, stderr } = runCutpress(args, { cwd: folder });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  const expectPasses = (scenario) =>
    expect(outputOf('simulate', scenario)).toMatch(/^1 passed, 0 failed$/m);
  const expectProven = (machine, config) =>
    expect(outputOf('verify', config, '--ladder', `ladder/${machine}.awl`)).toMatch(
      /^Proven[^]*the ladder and the statechart give the same outputs/,
    );

  const configs = filesLike(/^config\/(?!scenarios\/).+\.yaml$/);
  return { folder, options, configs, read, filesLike, outputOf, expectPasses, expectProven };
}

/** Each release's commit and files, as rows for `describe.each`. */
export const RELEASES = Object.entries(OPTIONS).map(([commit, options]) => [
  commit,
  releaseOf(commit, options),
]);
