import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, ROOT, scratch, startCutpress } from '../../support/cutpress.js';
import { must, pack } from '../../system/packed.js';

const SLOW = { timeout: 900_000 };
const README = readFileSync(join(ROOT, 'README.md'), 'utf8');
// Without the install, npx would look for a cutpress in the registry.
const env = { ...process.env, npm_config_offline: 'true' };

/** The README's line for this command, without its comment. */
const readmeLine = (start) => new RegExp(`^npx cutpress ${start}[^#]*`, 'm').exec(README)[0].trim();

async function expectToMakeADisc(demo) {
  const [, script] = /src="\.(.*?\.js)"/.exec(await (await fetch(demo.url)).text());
  expect((await fetch(demo.url + script)).headers.get('content-type')).toMatch(/javascript/);
  expect((await demo.status()).warnings).toEqual([]);
  await eventually(() => expect(demo.log.at(-1).msg).toMatch(/^Disc 1 made/), 60_000);
}

test("in an empty folder, the README's commands work from the tarball", SLOW, async () => {
  const cwd = scratch();
  const type = (start) => must('sh', ['-c', readmeLine(start)], { cwd, env });
  const read = (file) => readFileSync(join(cwd, file), 'utf8');
  must('npm', ['install', '--no-audit', '--no-fund', pack(scratch())], { cwd });

  expect(type('init ')).toContain('cutter-gpio');
  type('init cutter-gpio');
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(read('mine.yaml'));
  expect(read(schema)).toBe(readFileSync(join(ROOT, 'config/config.schema.json'), 'utf8'));

  const edited = read('mine.yaml')
    .replace('sheetMm: 840', 'sheetMm: 80 cm')
    .replace('pin: 17', 'pin: GPIO16');
  writeFileSync(join(cwd, 'mine.yaml'), edited);
  expect(type('check')).toMatch(/^Start .* pin 16 /m);
  type('wiring');
  expect(read('wiring.svg')).toMatch(/<svg.*GPIO16,.*<\/svg>/s);
  expect(read('wiring.svg')).not.toContain('GPIO17');

  type('init cutter-one-sheet');
  expect(type('simulate')).toContain('one sheet, then the stack is empty');

  const [npx, ...args] = readmeLine('demo').split(' ');
  const demo = await startCutpress([...args, '--port', '0'], { command: [npx], cwd, env });
  expect((await demo.status()).job).toMatchObject({ sheetMm: 800 });
  await expectToMakeADisc(demo);
  process.kill(-demo.child.pid, 'SIGINT');
  await eventually(() => expect(demo.log.at(-1).msg).toBe('Outputs are safe.'));
});

// This installs the last commit, not the working tree.
test('installed from a git URL, the demo serves its page and makes a disc', SLOW, async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'package.json'), '{}');
  must('npm', ['install', '--no-audit', '--no-fund', `git+file://${ROOT}`], { cwd });

  const command = [join(cwd, 'node_modules/.bin/cutpress')];
  const demo = await startCutpress(['demo', '--port', '0'], { command });
  await expectToMakeADisc(demo);
  expect(await demo.stop()).toBe(0);
});
