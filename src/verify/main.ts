// The entry of the process that proves a running ladder. It takes one configuration and sends a
// verdict.
import { proveOwnLadder } from './prove.js';

process.once('message', (config: Parameters<typeof proveOwnLadder>[0]) => {
  process.send?.(proveOwnLadder(config).verdict, () => process.exit());
});
