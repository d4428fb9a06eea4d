// The ladders of each earlier release, proven by today's command.
import { describe, test } from 'vitest';
import { configFile } from '../../support/cutpress.js';
import { RELEASES } from '../released.js';

describe.each(RELEASES)('%s', (_, { options, expectProven }) => {
  describe.each(Object.keys(options))("the %s's ladder equals the statechart", (machine) => {
    test('with no options', () => expectProven(machine, configFile({ machine })));
    test('with every option', () =>
      expectProven(machine, configFile({ machine, fitted: options[machine] })));
  });
});
