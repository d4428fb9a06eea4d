// See docs/mutation.md.
export default {
  mutate: [
    'src/model/{gate,fresh-press,hands,arming,run-limits,passage,stepping,filter,latch,stall}.ts',
    'src/io/beat-watch.ts',
    'src/machines/parts/discrepancy-timer.ts',
    'src/machines/{cutter,press}/{rulebook,monitors,crank,die,guards,statechart}.ts',
  ],
  testRunner: 'vitest',
  vitest: { configFile: 'test/mutation/vitest.config.js' },
  ignorePatterns: [
    '/*',
    '!/src',
    '!/test',
    '!/ladder',
    '!/config',
    '!/package.json',
    '!/tsconfig.json',
  ],
  disableTypeChecks: false,
  concurrency: 1,
  // A timeout counts as a kill, so a busy machine must not cause one.
  timeoutMS: 30_000,
  thresholds: { high: 98, low: 98, break: 98 },
  reporters: ['clear-text', 'progress-append-only', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  jsonReporter: { fileName: 'coverage/mutation.json' },
  incrementalFile: 'coverage/mutation-incremental.json',
  tempDirName: 'coverage/stryker',
};
