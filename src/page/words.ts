import type { MachineInfo } from '../runtime/api/index.js';
import { capital, LANGUAGES, type Language, type Text } from '../model/text.js';
import { dateFormatIn, numeral } from './locale.js';
import { recall, remember } from './settings.js';

const known = (tag: string | null): Language | undefined =>
  LANGUAGES.find((candidate) => candidate === tag?.slice(0, 2));

/** The operator's choice, or else the first of the browser's languages that we speak. */
export let language: Language =
  [recall('language'), ...navigator.languages].map(known).find(Boolean) ?? 'en';

export function setLanguage(next: Language): void {
  language = next;
  remember('language', next);
}

export function t(en: string, es: string): string {
  return language === 'es' ? es : en;
}

export function say(text: Text | undefined): string {
  return text?.[language] ?? '';
}

/** Nothing for a signal or a cylinder that its user gave no words but its name. */
export function gloss(name: string, about: Text | undefined): string {
  return say(about) === name ? '' : say(about);
}

export { capital };

export function number(value: number, decimals = 0): string {
  return numeral(value, { maximumFractionDigits: decimals });
}

export function seconds(ms: number, decimals = 1): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return `${numeral(ms / 1000, digits)} s`;
}

export function dateFormat(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return dateFormatIn(language, options);
}

export function dateTime(iso: string): string {
  return dateFormat({ dateStyle: 'medium', timeStyle: 'medium' }).format(new Date(iso));
}

export function level(isOn: boolean | undefined): string {
  return isOn ? t('ON', 'SÍ') : t('off', 'no');
}

/** A record may have a step that has since been taken out of the machine. */
export function stepWords({ steps }: MachineInfo, step: string): string {
  return say(steps[step]) || step;
}

export function modeName(mode: string): string {
  const names: Record<string, string> = { off: t('Off', 'Apagado'), inch: t('Inch', 'Impulsos') };
  return names[mode] ?? capital(mode);
}
