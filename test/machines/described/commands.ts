import { check } from '../../../src/cli/check/command.js';
import { verify } from '../../../src/cli/verify.js';
import { shippedLadder } from '../../../src/config/ladder.js';
import { configFrom } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { file, printedBy } from '../../config/files.js';

/** What `check` prints for a configuration. */
export const checked = (config) => printedBy(() => check(file(JSON.stringify(config)))).text;

/** What `verify` prints for a configuration. */
export const verified = (config, options = {}) =>
  printedBy(() => verify(file(JSON.stringify(config)), options)).text;

/** What `ladder export` writes for a description. */
export const exportOf = (machine) =>
  shippedLadder(machineOf(configFrom({ machine }).program)).source;

/** The configuration of a description with this program as its logic. */
export const withProgram = (machine, source) => ({
  machine,
  logic: 'ladder',
  ladder: file(source, 'own.awl'),
});
