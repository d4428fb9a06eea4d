import type { FastifyInstance } from 'fastify';
import { summarySchema, type Summary } from '../api/summary.js';
import type { Shift } from '../../config/config.js';
import { oneOf } from '../../config/schema.js';
import { ALL_SHIFTS } from '../../model/reasons.js';
import { text } from '../../model/text.js';
import { inBoth } from '../../config/files/problems.js';
import { midnight, timeZone } from '../records/calendar.js';
import type { Records } from '../records/records.js';
import { shiftsIn } from '../records/shifts.js';
import type { Period } from '../records/summary-totals.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { languageOf } from './language.js';
import { documented } from './openapi.js';
import { exportQuery, periodOf } from './record-query.js';
import { accepted, Refusal } from './refusal.js';
import { summaryItem } from './summary-item.js';

/** Each shift is summed by itself, which takes longer. */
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

/** With no dates, it is the latest of each to have begun. */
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

/** It ends with today, and begins with its last day. */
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
