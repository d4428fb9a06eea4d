// A stored summary as clients see it.
import type { Summary } from '../api/summary.js';
import { round, sum } from '../../model/numbers.js';
import { phrasesOf } from '../../scan/production.js';
import { wordsOfReason } from '../../model/reasons.js';
import type { Language } from '../../model/text.js';
import { HOUR_MS } from '../../model/units.js';
import { oeeOf } from '../records/oee.js';
import type { Period, Totals } from '../records/summary-totals.js';
import type { Reason } from '../records/summary-reasons.js';
import type { StoredSummary } from '../records/summary.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';

type Loss = Summary['losses'][number];

export function summaryItem(
  { machine, config }: MachineProxy,
  { totals, reasons, rejects, per, series, period, elapsedMs }: StoredSummary,
  language: Language,
): Omit<Summary, 'shift' | 'timeZone'> {
  const phrases = new Map(Object.entries(phrasesOf(machine)));
  const normalEnds = ['batch done', 'finish command', ...machine.normalEnds];
  const lossOf = ({ kind, reason, cause, count, ms }: Reason): Loss => {
    const words = kind === 'given' ? wordsOfReason(reason) : (cause ?? phrases.get(reason));
    const isPlanned = kind === 'given' && config.plannedStops.includes(reason);
    const isNormal = kind === 'stop' && normalEnds.includes(reason);
    return {
      reason,
      about: words?.[language] ?? reason,
      kind: isPlanned ? 'planned' : isNormal ? 'normal' : kind,
      count,
      minutes: round(ms / 60_000, 2),
    };
  };
  const losses = reasons.map(lossOf);
  const plannedMs = sum(reasons.map(({ ms }, at) => (losses[at]?.kind === 'planned' ? ms : 0)));
  const rejected = sum(rejects.map(({ count }) => count));
  const { parts, runMs } = totals;
  return {
    ...countsOf({ ...period, ...totals }),
    countsExact: totals.isExact,
    partsPerHour: perHour(parts, elapsedMs),
    partsPerRunHour: perHour(parts, runMs),
    runMs: Math.round(runMs),
    idleMs: Math.round(totals.idleMs),
    faultMs: Math.round(totals.faultMs),
    meanCycleMs: parts > 0 ? Math.round(totals.cycleMs / parts) : null,
    scrapKg: round(totals.scrapKg, 3),
    rejects: rejected,
    rejectReasons: rejects.map(({ reason, count }) => ({
      reason,
      about: reason && wordsOfReason(reason)[language],
      count,
    })),
    oee: oeeOf(totals, rejected, plannedMs),
    stops: losses
      .filter(({ count }) => count > 0)
      .map(({ kind, ...loss }) => ({ ...loss, isFault: kind === 'fault' })),
    losses: losses.toSorted((a, b) => b.minutes - a.minutes),
    per,
    series: series.map(countsOf),
  };
}

function countsOf({ from, to, parts, spoiled }: Period & Totals): Summary['series'][number] {
  return {
    from: new Date(from).toISOString(),
    to: new Date(to).toISOString(),
    parts: Math.round(parts),
    spoiled: Math.round(spoiled),
  };
}

function perHour(parts: number, durationMs: number): number | null {
  return durationMs > 0 ? round((parts * HOUR_MS) / durationMs, 1) : null;
}
