import { expect, test } from 'vitest';
import { parseValues } from '../../../src/config/fields.js';
import { describe, plainSource } from '../../../src/config/files/problems.js';
import { simActionSchema } from '../../../src/sim/scenario/sim-actions.js';
import { programOf } from '../../../src/model/program.js';
import { cutter } from '../../../src/machines/cutter/index.js';

function parse(data) {
  const { data: action, error } = simActionSchema(cutter, programOf(cutter)).safeParse(data);
  return error ? { problems: describe(plainSource(data), error.issues) } : { action };
}

test('values come without defaults, or with a problem for each key', () => {
  expect(parseValues(cutter.timers, { T33: '1,5 s' })).toEqual({ ok: true, values: { T33: 1500 } });
  expect(parseValues(cutter.job, { sheetMm: 900, batch: 1.5 }).problems).toEqual([
    'batch: 1.5 is not accepted. Write a whole number from 1 to 1000000.',
    'sheetMm: 900 is not accepted. Write a number from 300 to 840 (mm).',
  ]);
});

test.each([
  [{ set: { stop: true } }, { type: 'set', levels: { Stop: true } }],
  [{ press: 'START' }, { type: 'press', signal: 'Start' }],
  [{ stick: { S3: false, y1: true } }, { type: 'stick', levels: { S3: false, Y1: true } }],
  [{ chatter: 'S4' }, { type: 'chatter', signal: 'S4' }],
  [{ unstick: 'S3' }, { type: 'unstick', signal: 'S3' }],
  [{ inject: 'no-air' }, { type: 'inject', fault: 'no-air' }],
  [{ clear: 'no-air' }, { type: 'clear', fault: 'no-air' }],
  [{ load: { sheets: 10 } }, { type: 'load', values: { sheets: 10 } }],
  [{ operator: false }, { type: 'operator', on: false }],
])('%j is a simulator action', (data, action) => {
  expect(parse(data)).toEqual({ action });
});

test.each([
  [{ set: { GuardOpen: true } }, 'GuardOpen is not fitted'],
  [{ press: 'Y1' }, 'Y1 is an output'],
  [{ set: { Stop: 'maybe' } }, 'Write true or false'],
  [{ set: {} }, 'this is empty'],
  [{ inject: 'noair' }, 'Did you mean no-air?'],
  [{ press: 'Start', operator: true }, 'each need a step of their own'],
  [{}, 'this does nothing'],
  [[], 'a list is not accepted'],
])('%j is refused', (data, message) => {
  expect(parse(data)).toEqual({ problems: [expect.stringContaining(message)] });
});
