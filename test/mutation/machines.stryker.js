// Mutates the built-in machines, which is slow, as each mutant meets the proofs.
import safety from '../../stryker.config.js';

export default {
  ...safety,
  mutate: [
    'src/io/heartbeat-watch.ts',
    'src/machines/parts/discrepancy-timer.ts',
    'src/machines/{cutter,press}/{rulebook,monitors,crank,guards,statechart}.ts',
  ],
  vitest: { configFile: 'test/mutation/machines.vitest.js' },
  jsonReporter: { fileName: 'coverage/mutation-machines.json' },
  incrementalFile: 'coverage/mutation-machines-incremental.json',
};
