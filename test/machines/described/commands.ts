import { check } from '../../../src/cli/check/command.js';
import { verify } from '../../../src/cli/verify.js';
import { file, printedBy } from '../../config/files.js';

/** What `check` prints for a configuration. */
export const checked = (config) => printedBy(() => check(file(JSON.stringify(config)))).text;

/** What `verify` prints for a configuration. */
export const verified = (config, options = {}) =>
  printedBy(() => verify(file(JSON.stringify(config)), options)).text;
