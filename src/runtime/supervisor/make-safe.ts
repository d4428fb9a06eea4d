import type { Hardware } from '../../config/config.js';
import { createFieldIo } from '../../io/field-io.js';
import { PATIENCE_AFTER_DEATH_MS } from '../../io/io.js';
import { machineOf } from '../../machines/index.js';

/** Drives the safe state from this process. Resolves with a sentence for each device it cannot reach. */
export async function makeSafe({ program, wiring }: Hardware): Promise<string[]> {
  if (!wiring) return [];
  return createFieldIo(machineOf(program), program, wiring).close(PATIENCE_AFTER_DEATH_MS);
}
