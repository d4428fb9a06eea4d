import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { examples, init } from '../../src/cli/init.js';
import { simulate } from '../../src/cli/simulate.js';
import { loadConfig } from '../../src/config/load.js';
import { loadScenario } from '../../src/sim/scenario/load.js';
import { scratch } from '../support/cutpress.js';
import { printedBy, refusalOf } from './files.js';

test.each(examples())('$name is listed, and its copy loads and finds its schema', (example) => {
  expect(printedBy(init).text).toMatch(new RegExp(`^  ${example.name} +\\w`, 'm'));
  const path = join(scratch(), 'mine.yaml');
  expect(printedBy(() => init(example.name, path)).text).toMatch(/cutpress (check|simulate) /);
  (example.category.kind === 'config' ? loadConfig : loadScenario)(path);
  const [, link] = /^# yaml-language-server: \$schema=(.*)/.exec(readFileSync(path, 'utf8'));
  expect(link).toContain(`${example.category.kind}.schema.json`);
  expect(existsSync(fileURLToPath(new URL(link, pathToFileURL(path))))).toBe(true);
});

test('init never overwrites, and knows Spanish names and near misses', () => {
  const path = join(scratch(), 'mine.yaml');
  printedBy(() => init('Prensa', path));
  expect(refusalOf(() => init('cutter-gpio', path))).toContain('exists already');
  expect(loadConfig(path)).toMatchObject({ program: { machine: 'press' }, wiring: null });
  expect(refusalOf(() => init('cuter-gpio', path))).toContain('Did you mean cutter-gpio?');
  expect(refusalOf(() => init('press', join(path, 'x.yaml')))).toContain('no such file or folder');
});

test("simulate runs a folder's scenarios, passes over its configurations, and hides no mistake", () => {
  const folder = scratch();
  printedBy(() => init('cutter', join(folder, 'mine.yaml')));
  expect(refusalOf(() => simulate([folder], {}))).toContain('has no scenarios');
  printedBy(() => init('press-manual', join(folder, 'b.yml')));
  writeFileSync(join(folder, 'a.yaml'), 'config: mine.yaml\nsteps: [wait: 1s]');
  expect(printedBy(() => simulate([folder], {})).text).toMatch(/^PASS a.*\nPASS in.*\n2 passed/);
  writeFileSync(join(folder, 'c.yaml'), 'config: [');
  expect(refusalOf(() => simulate([folder], {}))).toContain('c.yaml:1');
});

test('an example comes with the files that it needs, and leaves those that exist alone', () => {
  const folder = scratch();
  expect(printedBy(() => init('mixer-batch', join(folder, 'a.yaml'))).text).toMatch(
    /mixer\.yaml, which it needs.*mixer\.awl, which it needs/s,
  );
  expect(printedBy(() => simulate([folder], {})).status).toBe(0);
  writeFileSync(join(folder, 'mixer.awl'), 'mine');
  expect(printedBy(() => init('mixer', join(folder, 'b.yaml'))).text).toContain('uses your');
  expect(readFileSync(join(folder, 'mixer.awl'), 'utf8')).toBe('mine');
});
