import { inOrder } from './in-order.js';

export default inOrder([
  'test/mutation/loading.check.ts',
  'test/safety/positioner.test.ts',
  'test/safety/comparators.test.ts',
  'test/safety/built-in-machines.test.ts',
  'test/safety/described-machines.test.ts',
  'test/safety/inputs.test.ts',
  'test/scan/controller.test.ts',
  'test/safety/gate.test.ts',
  'test/machines/described/setup.test.ts',
  'test/machines/described/ready.test.ts',
  'test/machines/described/alarms.test.ts',
  'test/machines/described/choice.test.ts',
  'test/machines/described/numbers.test.ts',
  'test/verify/jogging.test.ts',
  'test/safety/clutch-brake.test.ts',
  'test/scan/stored-memory.test.ts',
]);
