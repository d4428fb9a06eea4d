import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { createLog } from '../../../src/runtime/supervisor/log.js';
import { eventually } from '../../support/cutpress.js';

test('on a terminal a line is its time and its sentence', () => {
  const out = new PassThrough({ encoding: 'utf8' });
  createLog('text', out).logger.warn({ code: 'x' }, 'Not started.');
  expect(out.read()).toMatch(/^\d\d:\d\d:\d\d {2}WARN {2}Not started\.\n$/);
});

test('on a terminal a control character is shown, not obeyed', () => {
  const out = new PassThrough({ encoding: 'utf8' });
  createLog('text', out).logger.info('Job a\u001b[2J\rb');
  expect(out.read()).toContain('Job a\\u001b[2J\\u000db\n');
});

test('a log that nobody reads stays bounded, and later says how much it dropped', async () => {
  const out = new PassThrough({ encoding: 'utf8' });
  const { logger } = createLog('json', out);
  for (let line = 0; line < 20_000; line++) logger.info('Started.');
  expect(out.writableLength).toBeLessThan(300_000);

  let read = '';
  out.on('data', (text) => (read += text));
  await eventually(() => expect(out.writableLength).toBe(0));
  logger.info('Started.');
  await eventually(() => expect(read).toMatch(/log lines were dropped/));
  const dropped = Number(/"lines":(\d+)/.exec(read)[1]);
  expect(read.match(/Started/g).length + dropped).toBe(20_001);
});
