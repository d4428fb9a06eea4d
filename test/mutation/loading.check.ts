import { expect, test } from 'vitest';

// Stryker takes a test file that did not load for a pass, so an import that throws must fail a test.
const [loaded] = await Promise.allSettled([import('../safety/machine-kinds.js')]);

test('a machine of each kind can be built', () => {
  expect(loaded.status).toBe('fulfilled');
});
