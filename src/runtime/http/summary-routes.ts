import type { FastifyInstance } from 'fastify';
import { summarySchema, type Summary } from '../api/records.js';
import type { Shift } from '../../config/config.js';
import { oneOf } from '../../config/schema.js';
import { ALL_SHIFTS, wordsOfReason } from '../../model/reasons.js';
import { text, type Language } from '../../model/text.js';
import { inBoth } from '../../config/files/problems.js';
import { midnight, shiftsIn, timeZone } from '../records/calendar.js';
import type { Records } from '../records/records.js';
import type { Period, Totals } from '../records/summary-totals.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { HOUR_MS, MINUTE_MS, round, sum } from '../../model/numbers.js';
import { phrasesOf } from '../../scan/production.js';
import { oeeOf, type Reason, type StoredSummary } from '../records/summary.js';
import { accepted, languageOf, Refusal } from './request.js';
import { documented } from './openapi.js';
import { exportQuery, periodOf } from './paging.js';

/** The limit is lower by shift, because each shift is summed separately, which takes longer. */
const MOST_DAYS = { whole: 3660, byShift: 366 };
const NO_SHIFTS = text(
  'the configuration has no shifts. Add them, as in "shifts: { Morning: 06:00-14:00 }".',
  'la configuración no tiene turnos. Añádalos, como en "shifts: { Mañana: 06:00-14:00 }".',
);
const NONE_BEGINS = text(
  'That shift does not begin in this period. Give whole dates, or a longer period.',
  'Ese turno no empieza en este periodo. Indique fechas completas, o un periodo más largo.',
);

type Given = ReturnType<typeof periodOf>;

export function summaryRoutes(app: FastifyInstance, proxy: MachineProxy, records: Records): void {
  const { shifts } = proxy.config;
  const names = shifts.length > 0 ? [...shifts.map(({ name }) => name), ALL_SHIFTS] : [];
  const explain = (): string | undefined => (shifts.length > 0 ? undefined : inBoth(NO_SHIFTS));
  const query = exportQuery.extend({
    shift: oneOf(names, { explain }).optional().describe(`its name, or ${ALL_SHIFTS} for all`),
  });

  app.get(
    '/summary',
    documented('Production in a period; by default, today', { query, response: summarySchema }),
    async (request): Promise<Summary> => {
      const { shift = null, ...dates } = accepted(query, request.query);
      const chosen = shifts.filter(({ name }) => shift === ALL_SHIFTS || name === shift);
      const given = periodOf(dates);
      const periods =
        shift === null ? [wholePeriod(given, MOST_DAYS.whole)] : workedIn(chosen, given);
      const stored = await records.askUpToNow('summary', periods, Date.now(), shift !== null);
      return { ...summaryItem(proxy, stored, languageOf(request)), shift, timeZone: timeZone() };
    },
  );
}

/** The periods of the shifts. With no dates given, each shift's latest period to have begun. */
function workedIn(shifts: readonly Shift[], given: Given): Period[] {
  const now = Date.now();
  const dayBefore = new Date(now).setDate(new Date(now).getDate() - 1);
  const isLatest = given.from === undefined && given.to === undefined;
  const periods = shiftsIn(
    shifts,
    isLatest ? { from: dayBefore + 1, to: now + 1 } : wholePeriod(given, MOST_DAYS.byShift),
  );
  if (periods.length === 0) throw new Refusal(400, NONE_BEGINS);
  return periods;
}

/** By default the period ends with today, and begins at the start of its own last day. */
function wholePeriod(given: Given, mostDays: number): Period {
  const { to = midnight(Date.now(), 1), from = midnight(to - 1) } = given;
  if (from >= to)
    throw new Refusal(400, text('"from" must be before "to".', '"from" debe ser anterior a "to".'));
  if (to > midnight(from, mostDays)) {
    throw new Refusal(
      400,
      text(
        `The period is over the limit of ${mostDays} days.`,
        `El periodo supera el límite de ${mostDays} días.`,
      ),
    );
  }
  return { from, to };
}

type Loss = Summary['losses'][number];

function summaryItem(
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
      minutes: round(ms / MINUTE_MS, 2),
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
