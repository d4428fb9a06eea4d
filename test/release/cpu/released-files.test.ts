// The slowest checks of the earlier releases' files. The others are in test/system.
import { describe, test } from 'vitest';
import { RELEASES } from '../../system/released.js';

describe.each(RELEASES)('%s', (_, { options, filesLike, expectProven, expectPasses }) => {
  test.each(filesLike(/^config\/scenarios\/long\/.+\.yaml$/))('%s passes', expectPasses);

  describe.each(Object.keys(options))("the %s's ladder equals the statechart", (machine) => {
    test.each(filesLike(new RegExp(`^config/${machine}-.+\\.yaml$`)))('as in %s', (config) =>
      expectProven(machine, config),
    );
  });
});
