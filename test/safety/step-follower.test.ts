// How the gate follows a cycle through choices, repeats and waiting steps, scan by scan.
import { describe, expect, test } from 'vitest';
import { described } from './machine-kinds.js';
import { verdictsOf } from './verdicts.js';

const STAMP = {
  name: 'stamp',
  inputs: { Start: 'button', Manual: 'manual', Part: 'sensor', Cold: 'sensor' },
  cylinders: { A: { travel: '500ms' }, B: { travel: '500ms' } },
};
const A_OUT = 'a1 -a0';

/** Each scan gives `!` for a broken rule, or the step, with `*` where `isMarked` holds of the run. */
function followed(keys, script: string, isMarked) {
  const shown = (broken, run) => (broken ? '!' : `${run.step}${isMarked(run) ? '*' : ''}`);
  return verdictsOf(described({ ...STAMP, ...keys }), 'a0 b0', script, {}, shown);
}

describe('in a last wait, which the program may have ended, a fresh press', () => {
  const COOLED = [{ clamp: 'A+' }, { open: 'A-' }, { cool: { for: '3s' } }];
  const COOLING = `, Start YA, ${A_OUT}, `;
  const counts = ({ hasCounted }) => hasCounted;

  test('begins the next cycle, even if a choice comes after the time', () => {
    const [rest, load] = [{ rest: { until: 'Cold' } }, { load: { until: 'Part' } }];
    const cycle = [...COOLED, { if: 'Part', steps: [rest], else: [load] }];
    expect(followed({ cycle }, `${COOLING}, 3000, Start YA`, counts)).toBe(
      'idle clamp open cool load clamp*',
    );
  });

  test('begins nothing if any first step of the cycle moves nothing', () => {
    const cycle = [{ if: 'Part', steps: [{ wait: { until: 'Cold' } }] }, ...COOLED];
    expect(followed({ cycle }, `${COOLING}, , Start YA`, counts)).toBe(
      'idle clamp open cool cool !',
    );
  });
});

describe('the hands wait for the sensors of a step', () => {
  const awaitsSensors = ({ unconfirmed }) => unconfirmed !== null;

  test('if it is the holdThrough step, and not one before it', () => {
    const cycle = [{ clamp: 'A+' }, { stamp: 'B+' }, { lift: 'B-' }, 'A-'];
    const script = ', Start YA, Start YA YB, Start YA';
    expect(followed({ cycle, start: { holdThrough: 'stamp' } }, script, awaitsSensors)).toBe(
      'idle clamp stamp lift*',
    );
  });

  test('even if a repeat goes back from it to another step that needs them', () => {
    const steps = [{ stamp: 'B+' }, { lift: 'B-' }];
    const keys = { cycle: [{ repeat: 2, steps }, 'A+ A-'], start: { holdThrough: 'lift' } };
    const script = ', Start YB, Start b1 -b0, Start b1 -b0 YB';
    expect(followed(keys, script, awaitsSensors)).toBe('idle stamp lift stamp*');
  });

  test('but not again once they have shown its end in Manual', () => {
    const cycle = [{ clamp: { do: 'A+', until: 'Part' } }, { stamp: 'B+' }, 'B- A-'];
    const script = `Manual, Manual Start YA, Manual Part ${A_OUT} YA, Manual Start -a0 YA YB`;
    expect(followed({ cycle, start: { holdThrough: 'clamp' } }, script, awaitsSensors)).toBe(
      'idle clamp clamp stamp',
    );
  });
});

test('only the first scan of a step with a number sets it', () => {
  const outputs = { Speed: { unit: 'Hz' } };
  const cycle = [{ clamp: 'A+' }, { open: { do: 'A-', set: { Speed: 5 } } }];
  const script = `, Start YA, ${A_OUT}, ${A_OUT}`;
  expect(followed({ outputs, cycle }, script, (run) => run.beginsNumericStep)).toBe(
    'idle clamp open* open',
  );
});
