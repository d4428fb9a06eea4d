import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The tests run once for each mutant, up to the first failure, so list the quickest files first. */
export function inOrder(files) {
  class AsListed extends BaseSequencer {
    sort(found) {
      const place = ({ moduleId }) => files.findIndex((file) => moduleId.endsWith(file));
      return found.toSorted((a, b) => place(a) - place(b));
    }
  }
  const sequence = { sequencer: AsListed };
  return defineConfig({ test: { include: files, isolate: false, sequence, testTimeout: 60_000 } });
}
