import type { z } from 'zod';
import type { Condition } from '../../model/condition.js';
import type { Fields } from '../../model/fields.js';
import {
  MOST_NUMERICS,
  NUMBER_KINDS,
  type Comparison,
  type Numeric,
} from '../../model/numerics.js';
import { RUNTIME_OUTPUTS } from '../../model/signals.js';
import { STATE_TERMS } from '../../model/terms.js';
import { Misread, readFlag, readQuantity, spelling, type Quantity } from '../../model/written.js';
import {
  about,
  DescriptionError,
  quote,
  suggest,
  type Path,
  type Problem,
} from '../files/problems.js';
import { comparisonOf } from './amounts.js';
import { KEYWORDS, parseCondition } from './condition-text.js';

const LONGEST_NAME = 40;
const NAME = /^(?!\d+$)[\p{L}\p{M}\p{Nd}_]+$/u;
/** A scenario's `expect` gives these keys a meaning of its own, so no signal may use them. */
const OF_SCENARIOS = ['step', 'state', 'mode', 'fault', 'parts', 'lastStop', 'plant'];

type Role = 'input' | 'output' | 'number' | 'cylinder' | 'step' | 'job field';

/**
 * What a condition may name. The `cycle` reads any signal but an output that follows a `while`,
 * rules and simulated sensors read all `signals`, and the rest read the machine's `state` too.
 */
type Scope = 'cycle' | 'signals' | 'state';

interface Declared {
  readonly name: string;
  readonly role: Role;
  readonly what: string;
}

/** Keeps a description's names and mistakes while it is read, so that one run lists them all. */
export class Reader {
  readonly problems: Problem[] = [];
  readonly ambiguities: string[] = [];
  /** The outputs that follow a `while`. */
  readonly conditionals = new Set<string>();
  /** The job's fields, the numbers, and the comparisons that have been met so far, each by name. */
  job: Fields = {};
  readonly numbers = new Map<string, Pick<Numeric, 'name' | 'kind' | 'unit'>>();
  readonly comparisons = new Map<string, Comparison>();
  private readonly declared = new Map<string, Declared>();

  addProblem(path: Path, message: string): void {
    this.problems.push({ path, message });
  }

  parse<T>(schema: z.ZodType<T>, given: unknown, path: Path): T | undefined {
    const { data, error } = schema.safeParse(given);
    this.report(error?.issues ?? [], path);
    return data;
  }

  attempt<T>(path: Path, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DescriptionError)) throw error;
      this.addProblem(path, error.message);
      return undefined;
    }
  }

  /** Signals and cylinders share one namespace. Steps have their own, and so have job fields. */
  declare(given: string, role: Role, path: Path, what = `the ${role}`): string {
    const name = normalised(given);
    const key = keyOf(name, role);
    const twin = this.declared.get(key);
    const mistake = twin ? usedTwice(name, twin) : whyNotAName(name, role);
    if (mistake) this.addProblem(path, mistake);
    if (!twin) this.declared.set(key, { name, role, what });
    return name;
  }

  find(given: string, role: Role): Declared | undefined {
    return this.declared.get(keyOf(normalised(given), role));
  }

  /** Finds the declaration of a name in one of `roles`, or throws with `remedy`. */
  resolve(given: string, roles: readonly [Role, ...Role[]], remedy: string): Declared {
    const found = this.find(given, roles[0]);
    if (found && roles.includes(found.role)) return found;
    if (found) throw new DescriptionError(`${found.name} is ${article(found.role)}. ${remedy}`);
    const names = [...this.declared.values()].filter(({ role }) => roles.includes(role));
    const listed = names.slice(0, 100).map(({ name }) => name);
    const others = listed.length > 0 ? ` ${suggest(given, listed).en}` : '';
    throw new DescriptionError(`${quote(given)} is never declared. ${remedy}${others}`);
  }

  condition(
    given: string | boolean | undefined,
    path: Path,
    scope: Scope = 'cycle',
  ): Condition | undefined {
    if (typeof given !== 'string') return given;
    return this.attempt(path, () =>
      parseCondition(given, {
        signal: (name) => this.signalIn(scope, name),
        comparison: (number, operator, target) => this.comparison(number, operator, target),
      }),
    );
  }

  fieldNamed(given: string): string | undefined {
    return this.find(given, 'job field')?.name;
  }

  /** Finds a number of one of these kinds, or throws with `remedy`. */
  number(
    given: string,
    kinds: readonly Numeric['kind'][],
    remedy: string,
  ): Pick<Numeric, 'name' | 'kind' | 'unit'> {
    const found = this.find(given, 'number');
    const number = this.numbers.get(found?.name ?? '');
    if (number && kinds.includes(number.kind)) return number;
    const { name } = this.resolve(given, ['number'], remedy);
    throw new DescriptionError(`${name} will not do here. ${remedy}`);
  }

  quantity(quantity: Quantity, given: unknown, path: Path): number | undefined {
    const read = readQuantity(quantity, given);
    if (!(read instanceof Misread)) return read;
    this.addProblem(path, about(given, read.why));
    return undefined;
  }

  private comparison(given: string, operator: string, target: string): Condition {
    const remedy = `A comparison begins with a number, a counter or an axis, as in "Pressure >= 180". An input that is on or off stands alone, or after "not".`;
    const number = this.number(given, [...NUMBER_KINDS, 'output', 'axis'], remedy);
    const comparison = comparisonOf(this, number, operator, target);
    if (this.comparisons.set(comparison.name, comparison).size <= MOST_NUMERICS.comparisons)
      return comparison.name;
    throw new DescriptionError(
      `this is over the limit of ${MOST_NUMERICS.comparisons} different comparisons. Take some out.`,
    );
  }

  /** A signal that is named like a word for the machine's state keeps its name. */
  private signalIn(scope: Scope, given: string): Condition {
    const declared = this.find(given, 'input');
    const isConditional = this.conditionals.has(declared?.name ?? '');
    const word = spelling(given, Object.keys(STATE_TERMS) as (keyof typeof STATE_TERMS)[]);
    // The lamp Ready may itself follow the word "ready".
    if (word && (!declared || (isConditional && given === word))) {
      if (scope === 'state') return STATE_TERMS[word];
      throw new DescriptionError(`"${word}" is a word for "while" and alarms only. Name a signal.`);
    }
    if (isConditional && scope === 'cycle') {
      const remedy = 'Write its own condition here instead, or a sensor that shows its effect.';
      throw new DescriptionError(
        `${declared?.name ?? ''} follows a "while", which is worked out after this. ${remedy}`,
      );
    }
    const remedy =
      declared?.role === 'number'
        ? `Compare it, as in "${declared.name} >= 10".`
        : 'A condition names sensors, buttons and outputs.';
    return (
      (declared ? undefined : readFlag(given)) ??
      this.resolve(given, ['input', 'output'], remedy).name
    );
  }

  /** For a union, reports the mistakes of the first alternative that has the value's type. */
  private report(issues: readonly z.core.$ZodIssue[], at: Path): void {
    for (const issue of issues) {
      const path = [...at, ...issue.path];
      const forms = issue.code === 'invalid_union' ? issue.errors : [];
      const form = forms.find((mistakes) => !mistakes.some(isOfAnotherType));
      if (form) this.report(form, path);
      else this.addProblem(path, issue.message);
    }
  }
}

function isOfAnotherType(issue: z.core.$ZodIssue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code !== 'invalid_union') return issue.code === 'invalid_type';
  return issue.errors.every((form) => form.some(isOfAnotherType));
}

/** Normalises a name, so that an accented letter is the same however it was typed. */
export const normalised = (name: string): string => name.trim().normalize('NFC');

const isShared = (role: Role): boolean => role !== 'step' && role !== 'job field';
const keyOf = (name: string, role: Role): string =>
  `${isShared(role) ? '' : role} ${name.toLowerCase()}`;
const article = (role: Role): string => `${/^[io]/.test(role) ? 'an' : 'a'} ${role}`;

function usedTwice(name: string, twin: Declared): string {
  const why = twin.name === name ? '' : ', as letter case does not count';
  return `${quote(name)} is used twice${why}: it also names ${twin.what} ${twin.name}. Rename one of them.`;
}

export function whyNotAName(name: string, role: Role | 'machine' | 'alarm'): string | null {
  const isLabel = role === 'machine' || role === 'alarm';
  if (name.length > LONGEST_NAME) {
    return `${quote(name)} is over the limit of ${LONGEST_NAME} characters. Shorten it.`;
  }
  if (!NAME.test(isLabel ? name.replace(/(?<=.)-/g, '_') : name)) {
    const remedy = `Use letters, digits and _, and not digits alone. Other text goes in ${{ machine: 'title', alarm: 'cause' }[role as string] ?? 'about'}.`;
    return `${quote(name)} cannot be a name. ${remedy}`;
  }
  if (isLabel) return null;
  if (role === 'job field' && spelling(name, ['batch'])) {
    return 'every machine has batch already. Take it out here, and set it in the job.';
  }
  if (isShared(role) && spelling(name, Object.keys(RUNTIME_OUTPUTS))) {
    return `every machine has ${name} already, driven by cutpress. List it under fitted or signals, or use another name.`;
  }
  const kept = isShared(role) ? OF_SCENARIOS : role === 'step' ? ['idle', 'homing'] : [];
  const isKeyword = isShared(role) && spelling(name, [...KEYWORDS, 'none']) !== undefined;
  const isKept = isKeyword || kept.includes(name) || name in Object.prototype;
  return isKept ? `${quote(name)} has a meaning of its own in cutpress. Use another name.` : null;
}
