import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { programOf } from '../../src/model/program.js';

/**
 * The proof of test/verify, for one machine alone, so that a mutant pays only for its own.
 * An import that throws must fail a test: Stryker takes a file that did not load for a pass.
 */
export async function testProofs(loading, optionSets) {
  await Promise.allSettled([loading]);

  test.each(optionSets.map((fitted) => [fitted]))(
    'the statechart does what the shipped ladder does with the options %j',
    async (fitted) => {
      const machine = await loading;
      const { prove } = await import('../../src/verify/prove.js');
      const file = `ladder/${machine.name}.awl`;
      const ladder = { file, source: readFileSync(file, 'utf8'), isShipped: true };
      const program = programOf(machine, { fitted, ladder, logic: 'both' });
      expect(prove(machine, program).verdict).toBe('proven');

      const { claimsOf } = await import('../../src/verify/explain.js');
      expect(claimsOf(machine, program).join().includes('Inch')).toBe(fitted.includes('SelInch'));
    },
  );
}
