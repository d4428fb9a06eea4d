// How this browser writes numbers, and the controller's clock that every date is told by.
import type { MachineInfo } from '../runtime/api/index.js';
import { DAY_MS } from '../model/units.js';

/** A number with a point that is no address, version or quotation. */
const DECIMAL = /(?<![\w.,:/"'#-])(\d+)\.(\d+)(?![.,]?\d|[:/"])/g;
const HALF_A_YEAR_MS = 183 * DAY_MS;

let zone = 'UTC';
let aheadMs = 0;

export function setClock({ time, timeZone }: Pick<MachineInfo, 'time' | 'timeZone'>): void {
  zone = timeZone;
  aheadMs = Date.parse(time) - Date.now();
}

export function now(): number {
  return Date.now() + aheadMs;
}

/** In the browser's own form of that language, if it has one. */
export function dateFormatIn(
  language: string,
  options: Intl.DateTimeFormatOptions,
): Intl.DateTimeFormat {
  const tag = navigator.languages.find((one) => one.startsWith(language)) ?? language;
  return new Intl.DateTimeFormat(tag, { timeZone: zone, ...options });
}

/** The controller's date, as YYYY-MM-DD. */
export function today(): string {
  return new Date(now()).toLocaleDateString('sv', { timeZone: zone });
}

/** The controller's zone, if this browser's clock would show other times. One zone has many names. */
export function otherZone(): string | null {
  const differs = (date: Date): boolean =>
    date.toLocaleString('sv') !== date.toLocaleString('sv', { timeZone: zone });
  return [0, HALF_A_YEAR_MS].some((ms) => differs(new Date(now() + ms))) ? zone : null;
}

export function numeral(value: number, options: Intl.NumberFormatOptions): string {
  return value.toLocaleString(navigator.language, { numberingSystem: 'latn', ...options });
}

export function decimalMark(): string {
  return numeral(0.5, {}).includes(',') ? ',' : '.';
}

/** The runtime writes a point in every language, since it cannot know the reader's country. */
export function localised(words: string, mark = decimalMark()): string {
  return words.replace(DECIMAL, `$1${mark}$2`);
}

/** In its two largest units. */
export function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Dates of the controller's, as YYYY-MM-DD. Both are included. */
export interface Period {
  readonly from: string;
  readonly to: string;
}

export function lastDays(days: number, today: string): Period {
  const from = new Date(Date.parse(today) - (days - 1) * DAY_MS);
  return { from: from.toISOString().slice(0, 10), to: today };
}
