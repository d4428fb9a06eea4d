import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 60_000, hookTimeout: 60_000 };
// Tests that fake a module need a process of their own. The rest share one, which is much quicker.
const FAKING = ['test/io/*.test.ts', 'test/config/machine-rules.test.ts'];
const COMMANDS = ['test/cli/*.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [...FAKING, ...COMMANDS, 'test/system/**', 'test/release/**'],
          isolate: false,
          ...limits,
        },
      },
      { test: { name: 'process', include: [...FAKING, ...COMMANDS], ...limits } },
      {
        test: {
          name: 'system',
          include: ['test/{system,release}/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          ...limits,
        },
      },
    ],
  },
});
