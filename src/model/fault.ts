import type { Language, Text } from './text.js';

export interface Fault {
  /** The code never changes, as scripts and records rely on it. */
  readonly code: string;
  readonly cause: Text;
  readonly remedy: Text;
  /** The inputs that showed the fault, for the page to point at. */
  readonly sensors?: readonly string[];
}

export type FaultReport = Readonly<Record<'code' | 'cause' | 'remedy', string>>;

export function report(fault: Fault, language: Language): FaultReport {
  return { code: fault.code, cause: fault.cause[language], remedy: fault.remedy[language] };
}

/** Turns a table keyed by code into faults that carry their code. */
export function defineFaults<Code extends string>(
  table: Record<Code, Omit<Fault, 'code'>>,
): Readonly<Record<Code, Fault>> {
  const entries = Object.entries<Omit<Fault, 'code'>>(table);
  const faults = entries.map(([code, fault]) => [code, { code, ...fault }]);
  return Object.fromEntries(faults) as Record<Code, Fault>;
}
