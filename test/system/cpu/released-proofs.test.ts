// The ladders of each earlier release, proven by today's command.
import { describe, expect, test } from 'vitest';
import { configFile } from '../../support/cutpress.js';
import { RELEASES } from '../released.js';

describe.each(RELEASES)('%s', (_, { options, filesLike, outputOf }) => {
  describe.each(Object.keys(options))("the %s's ladder equals the statechart", (machine) => {
    const expectProven = (config) =>
      expect(outputOf('verify', config, '--ladder', `ladder/${machine}.awl`)).toMatch(
        /^Proven[^]*the ladder and the statechart give the same outputs/,
      );

    test('with no options', () => expectProven(configFile({ machine })));
    test.each(filesLike(new RegExp(`^config/${machine}-.+\\.yaml$`)))('as in %s', expectProven);
    test('with every option', () =>
      expectProven(configFile({ machine, fitted: options[machine] })));
  });
});
