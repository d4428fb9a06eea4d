import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { check } from '../../../src/cli/check/command.js';
import { verify } from '../../../src/cli/verify.js';
import { shippedLadder } from '../../../src/config/ladder.js';
import { machineOf } from '../../../src/machines/index.js';
import { loadConfig } from '../../../src/config/load.js';
import { filesOf } from '../../../src/model/program.js';
import { parseLadder } from '../../../src/logic/ladder/parse.js';
import { file, printedBy } from '../../config/files.js';
import { simulate, runnerOf } from '../../support/runner.js';
import { BENDER } from '../../machines/described/machines.js';

const yamlIn = (folder) =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.yaml') ? `${folder}/${name}` : []));
const dataOf = (path) => parse(readFileSync(path, 'utf8'));
const MACHINES = yamlIn('config/machines');

test.each(MACHINES)('%s has a scenario, draws no warning, and is proven', (path) => {
  const named = yamlIn('config/scenarios').map((scenario) => dataOf(scenario).config);
  expect(named).toContain(path.replace('config', '..'));
  expect(printedBy(() => check(path)).text).not.toContain('Warning');

  const { program } = loadConfig(path);
  if (machineOf(program).numerics) {
    expect(printedBy(() => verify(path, {})).status).toBe(0);
    return;
  }
  const ladder = program.ladder ?? shippedLadder(machineOf(program));
  expect(parseLadder(filesOf(ladder)).warnings).toEqual([]);
  const copies = filesOf(ladder).map((one) => file(one.source, basename(one.file)));
  const { status, text } = printedBy(() => verify(path, { ladder: copies }));
  expect(status).toBe(0);
  expect(text.includes('give the same outputs')).toBe(ladder.isShipped);
});

test('the JSON Schemas take every example, and refuse a wrong key', () => {
  const takes = (kind) => {
    const schema = z.fromJSONSchema(dataOf(`config/${kind}.schema.json`));
    return (data) => schema.safeParse(data).success;
  };
  const [config, scenario] = [takes('config'), takes('scenario')];
  const signals = { a0: { device: 'rack', input: 0 } };
  expect(
    [...MACHINES.map(dataOf), { machine: BENDER, signals }].filter((one) => !config(one)),
  ).toEqual([]);
  expect(yamlIn('config/scenarios').filter((path) => !scenario(dataOf(path)))).toEqual([]);
  for (const wrong of [{ cylinders: { A: { travel: 5 } } }, { cycle: [{ a: { untl: 'x' } }] }]) {
    expect(config({ machine: { ...BENDER, ...wrong } })).toBe(false);
  }
});

test('the described disc cutter switches as the built-in one does, on a stack of ten', () => {
  const builtIn = simulate('cutter', { job: { sheetMm: 840 }, plant: { sheets: 10 } });
  const described = runnerOf(dataOf('config/machines/disc-cutter.yaml'), { plant: null });
  const { inputs } = builtIn.runner.controller.machine;
  // The built-in machine's sensors go to both, scan by scan.
  const { onScan } = builtIn.runner;
  builtIn.runner.onScan = (ms) => {
    onScan(ms);
    const levels = inputs.levels(builtIn.runner.controller.sample.inputs);
    const shared = ['Start', 'S1', 'S2', 'S3', 'S4', 'S5'].map((name) => [name, levels[name]]);
    described.set(Object.fromEntries(shared)).scan();
  };
  builtIn.wait(500).press('Start').until({ state: 'idle' }, 200_000);

  expect(described.status).toMatchObject({ parts: 10, fault: null, state: 'idle' });
  const inOrder = ({ changes }) => changes.map((one) => Object.values(one).join(' ')).sort();
  expect(inOrder(described)).toEqual(inOrder(builtIn));
  expect(builtIn.changes).toHaveLength(102);
});
