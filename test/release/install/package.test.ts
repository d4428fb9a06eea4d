import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { configFile, ROOT, scratch, startCutpress } from '../../support/cutpress.js';
import { must, pack, withNewestNode } from '../../system/packed.js';

const SLOW = { timeout: 900_000 };
const folder = fs.mkdtempSync(join(tmpdir(), 'cutpress-package-'));
let tarball, env;

beforeAll(() => {
  tarball = pack(folder);
  env = withNewestNode(join(folder, 'node'));
}, SLOW.timeout);
afterAll(() => fs.rmSync(folder, { recursive: true }));

const shell = (line, cwd) => must('sh', ['-c', line], { cwd, env });
const commandsIn = (message) => message.match(/(?<=")npm [^"]*/g);

/** The warnings of a run of the command given, and whether it can read its records. */
async function records(command) {
  const args = ['run', configFile({ machine: 'press' }), '--port', '0'];
  const cutpress = await startCutpress(args, { command: [command], env });
  const { code } = await cutpress.call('GET', '/cycles');
  const { warnings } = await cutpress.status();
  await cutpress.stop();
  return { code, warnings };
}

/** The message with which the GPIO driver's package fails to load, or nothing. */
function onoffProblem(home) {
  const script = `try { require('onoff') } catch ({ message }) { console.log(message) }`;
  return must('node', ['--input-type=commonjs', '-e', script], { cwd: home, env });
}

test(
  "npm 12 builds nothing unasked, and the warning's remedy gives GPIO and records",
  SLOW,
  async () => {
    const project = scratch();
    const [command, home] = ['.bin/cutpress', 'cutpress'].map((at) =>
      join(project, 'node_modules', at),
    );
    expect(shell('node --version; npm --version', project)).toMatch(/^v24\..*\n12\./);
    fs.writeFileSync(join(project, 'package.json'), '{}');
    shell(`npm install --prefer-offline '${tarball}'`, project);
    const { code, warnings } = await records(command);
    expect(code).toBe(503);
    expect(onoffProblem(home)).toMatch(/bindings/);

    const [approve, rebuild] = commandsIn(warnings[0].message);
    shell(`${approve} epoll && ${rebuild} epoll`, project);
    expect(await records(command)).toEqual({ code: 200, warnings: [] });
    expect(onoffProblem(home)).toBe('');

    const require = createRequire(join(project, 'package.json'));
    expect(require('cutpress/config.schema.json').$schema).toMatch(/json-schema/);
    expect(require('cutpress/scenario.schema.json').$schema).toMatch(/json-schema/);
  },
);

test("the manual's global install with npm 12 has GPIO and records", SLOW, async () => {
  const prefix = scratch();
  const manual = fs.readFileSync(join(ROOT, 'docs/install.md'), 'utf8');
  const [line] = /npm install -g .*(?= \.\/cutpress)/.exec(manual);
  shell(`${line} --prefer-offline --prefix '${prefix}' '${tarball}'`, prefix);
  expect(await records(join(prefix, 'bin/cutpress'))).toEqual({ code: 200, warnings: [] });
  expect(onoffProblem(join(prefix, 'lib/node_modules/cutpress'))).toBe('');
});
