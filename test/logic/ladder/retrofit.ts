import { file } from '../../config/files.js';

const MACHINE = {
  name: 'old',
  inputs: { Start: 'button', Stop: { kind: 'stop', closed: true }, Part: 'sensor' },
  outputs: { Motor: {}, Valve: {} },
};

/** Runs Motor from a fresh press of Start until Stop. It knows nothing of the runtime. */
export const RUN = 'LD I0.0;A M0.7;O M0.0;A I0.1;= M0.0;= Q0.0;Network;LDN I0.0;A I0.1;= M0.7';

/** The configuration of a machine whose logic is `program`, in which a semicolon ends a line. */
export const retrofit = (program, keys = {}, machineKeys = {}) => ({
  machine: { ...MACHINE, ...machineKeys },
  ladder: file(program.replaceAll(';', '\n'), 'mine.awl'),
  ...keys,
});
