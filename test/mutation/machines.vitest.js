import { inOrder } from './in-order.js';

export default inOrder([
  'test/machines/cutter/monitors.test.ts',
  'test/machines/press/monitors.test.ts',
  'test/machines/press/statechart.test.ts',
  'test/safety/built-in-machines.test.ts',
  'test/safety/gate.test.ts',
  'test/safety/inputs.test.ts',
  'test/safety/clutch-brake.test.ts',
  'test/io/heartbeat-watch.test.ts',
  'test/mutation/cutter.proof.ts',
  'test/mutation/press.proof.ts',
]);
