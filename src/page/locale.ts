// Formats numbers in the browser's locale, and dates by the controller's clock and time zone.
import { DAY_MS } from '../model/numbers.js';
import type { MachineInfo } from '../runtime/api/index.js';

/** Matches a decimal number that is not part of an address, a version or a quotation. */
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

/** Uses the browser's regional variant of `language`, if the browser lists one. */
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

/** Returns the controller's zone if it is not the browser's. Times are compared, as names vary. */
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

/** Swaps in the local decimal mark. The runtime cannot know the country, so it writes a point. */
export function localised(words: string, mark = decimalMark()): string {
  return words.replace(DECIMAL, `$1${mark}$2`);
}

/** Formats a duration in its two largest units. */
export function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A range of the controller's dates, as YYYY-MM-DD. Both ends are included. */
export interface Period {
  readonly from: string;
  readonly to: string;
}

export function lastDays(days: number, today: string): Period {
  const from = new Date(Date.parse(today) - (days - 1) * DAY_MS);
  return { from: from.toISOString().slice(0, 10), to: today };
}
