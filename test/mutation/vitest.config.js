import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// These run once for each mutant, up to the first failure, so the quickest come first.
const FILES = [
  'test/machines/cutter/monitors.test.ts',
  'test/machines/press/monitors.test.ts',
  'test/machines/press/statechart.test.ts',
  'test/safety/gate.test.ts',
  'test/scan/scan.test.ts',
  'test/safety/clutch-brake.test.ts',
  'test/io/heartbeat-watch.test.ts',
  'test/mutation/cutter.proof.ts',
  'test/mutation/press.proof.ts',
  'test/machines/described/cycle.test.ts',
  'test/machines/described/own-ladder.test.ts',
];

class AsListed extends BaseSequencer {
  sort(files) {
    const place = ({ moduleId }) => FILES.findIndex((file) => moduleId.endsWith(file));
    return files.toSorted((a, b) => place(a) - place(b));
  }
}

export default defineConfig({
  test: { include: FILES, isolate: false, sequence: { sequencer: AsListed }, testTimeout: 60_000 },
});
