// The records as clients see them: in JSON, and as the columns of a CSV file.
import type { CountersItem, CycleItem, FaultItem, StopItem } from '../api/records.js';
import { MINUTE_MS, round } from '../../model/numbers.js';
import type { Language } from '../../model/text.js';
import { localTime } from '../records/calendar.js';
import type { Row, StoredCycle, StoredFault } from '../records/lists.js';
import type { Names } from '../records/column-names.js';
import type { Counters } from '../records/values.js';
import { plainColumns, type Columns } from './csv.js';

const iso = (time: number): string => new Date(time).toISOString();

export function cycleItem(cycle: StoredCycle): CycleItem {
  const { job, scrapKg } = cycle;
  return { ...dated(cycle), job: job as CycleItem['job'], scrapKg: scrapKg && round(scrapKg, 6) };
}

/** Converts a row whose only change is its time, to ISO 8601. */
export function dated<Stored extends Row>(row: Stored): Omit<Stored, 'time'> & { time: string } {
  return { ...row, time: iso(row.time) };
}

export function faultItem(fault: StoredFault, language: Language, recorded: boolean): FaultItem {
  const { id, time, code, step, clearedTime } = fault;
  return {
    id,
    time: iso(time),
    code,
    cause: language === 'es' ? fault.causeEs : fault.causeEn,
    remedy: language === 'es' ? fault.remedyEs : fault.remedyEn,
    step,
    cleared: clearedTime === null ? null : iso(clearedTime),
    recording: recorded ? fault.eventId : null,
  };
}

export function countersItem(
  { toolResetTime, ...counts }: Counters,
  toolLife: number | null,
): CountersItem {
  const toolReset = toolResetTime === null ? null : iso(toolResetTime);
  return { ...counts, toolReset, ...(toolLife !== null && { toolLife }) };
}

const ROW_COLUMNS: Columns<Pick<Row, 'id'> & { time: string }> = {
  ...plainColumns('id', 'time'),
  localTime: ({ time }) => localTime(Date.parse(time)),
};

export function cycleColumns(names: Names): Columns<CycleItem> {
  const columns: Record<string, Columns<CycleItem>[string]> = {
    ...ROW_COLUMNS,
    ...plainColumns('outcome', 'durationMs', 'mode', 'scrapKg'),
  };
  // A user may call a job field "mode", or a step "duration", so a heading that clashes is
  // prefixed.
  const free = (heading: string, kind: string): string =>
    heading in columns ? `${kind}.${heading}` : heading;
  for (const key of names.job) columns[free(key, 'job')] = ({ job }) => job?.[key];
  for (const step of names.steps)
    columns[free(`${step}Ms`, 'step')] = ({ stepsMs }) => stepsMs[step];
  for (const name of names.values) columns[free(name, 'value')] = ({ values }) => values?.[name];
  return columns;
}

export const STOP_COLUMNS: Columns<StopItem> = {
  ...ROW_COLUMNS,
  ...plainColumns('reason', 'code', 'given'),
  minutes: ({ durationMs }) => durationMs && round(durationMs / MINUTE_MS, 2),
};

export const FAULT_COLUMNS: Columns<FaultItem> = {
  ...ROW_COLUMNS,
  ...plainColumns('code', 'step', 'cause', 'remedy', 'cleared', 'recording'),
};
