import { round } from '../../model/numbers.js';
import type { Recording } from './recording.js';

export interface StepChange {
  readonly ms: number;
  readonly step: string;
}

/** The step at the start, then its changes. Nothing for a recording that did not note them. */
export function stepsIn({ start, scans }: Recording): StepChange[] {
  const noted = scans.flatMap((scan) =>
    typeof scan === 'number' || scan.step === undefined ? [] : { ms: scan.atMs, step: scan.step },
  );
  if (noted.length === 0) return [];
  return [{ ms: start.atMs, step: start.memory.production.progress.step }, ...noted]
    .filter(({ step }, index, all) => step !== all[index - 1]?.step)
    .map(({ ms, step }) => ({ ms: round(ms, 3), step }));
}
