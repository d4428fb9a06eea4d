import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { ladderCheck, ladderSvg } from '../../../src/cli/ladder.js';
import { MACHINES } from '../../../src/machines/index.js';
import { file, folder, printedBy, refusalOf } from '../../config/files.js';

test.each(MACHINES.map(({ name }) => `ladder/${name}.awl`))(
  '%s has no warnings, and ladder svg prints its shipped drawing',
  (path) => {
    expect(printedBy(() => ladderCheck(path))).toEqual({
      status: 0,
      text: expect.stringMatching(/ networks, \d+ instructions, 0 warnings$/),
    });
    const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
    const status = ladderSvg(path);
    const printed = write.mock.calls.join('');
    write.mockRestore();
    expect([status, printed]).toEqual([0, readFileSync(path.replace('.awl', '.svg'), 'utf8')]);
  },
);

test('ladder check passes a doubled coil, with a warning that has its line', () => {
  const path = file('Network 1\nLD I0.0\n= Q0.0\nNetwork 2\nLD I0.1\n= Q0.0\n', 'a.awl');
  const { status, text } = printedBy(() => ladderCheck(path));
  expect(status).toBe(0);
  expect(text.split('\n')).toEqual([
    expect.stringMatching(/^Warning: a\.awl:6: .*Q0\.0/),
    'a.awl: 1 block, 2 networks, 4 instructions, 1 warning',
  ]);
});

test.each(Object.entries({ check: ladderCheck, svg: ladderSvg }))(
  'ladder %s refuses what is not a program',
  (_, command) => {
    const refusal = (path) => refusalOf(() => command(path));
    expect(refusal(file('Network 1\nLD I0.0\nPLS 0\n', 'a.awl'))).toMatch(/^a\.awl:3: .*"PLS"/);
    expect(refusal(file('', 'a.awl'))).toContain('no main program');
    expect(refusal('gone.awl')).toContain('no such file');
    expect(refusal(folder)).toContain('a folder');
  },
);
