import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../../support/cutpress.js';
import { must, pack } from '../packed.js';

test('npm pack ships no data, whatever its folder is called', () => {
  const [tarball, copy] = [pack(scratch()), scratch()];
  must('tar', ['-xf', tarball, '-C', copy, '--strip-components=1']);
  for (const file of [
    'cutpress-data/press.db',
    'config/cutpress-data/press-state.json',
    'config/modules/cutpress-data/press-recordings/1-a.json',
    'config/mine/press.db-wal',
    'config/press-state.json',
    'ladder/cutpress-data/press.db',
  ]) {
    fs.mkdirSync(dirname(join(copy, file)), { recursive: true });
    fs.writeFileSync(join(copy, file), '{}');
  }
  const list = (file) => must('tar', ['-tf', file]).trim().split('\n').sort();
  const shipped = list(pack(scratch(), copy));
  expect(shipped).toEqual(list(tarball));
  expect(shipped.filter((file) => /cutpress-data|\.db/.test(file))).toEqual([]);
  const configs = must('git', ['ls-files', 'config'], { cwd: ROOT }).trim().split('\n');
  expect(shipped).toEqual(expect.arrayContaining(configs.map((file) => `package/${file}`)));
});
