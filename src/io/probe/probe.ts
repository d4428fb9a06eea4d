import type { Points } from '../device.js';
import { holdsBits } from '../modbus/layout.js';
import type { ModbusConfig, Range } from '../wiring.js';
import { Session, type Outcome } from './session.js';
import { rangesOf, surveyTables, type Tables } from './tables.js';
import { fromTo } from '../../model/numbers.js';
import { characterMs } from '../modbus/inter-frame-delay.js';

/** Some modules ignore a function that they lack, so both bits and registers are tried. */
const TEST_READS: readonly Range[] = [
  { table: 'input', address: 0, count: 8 },
  { table: 'holding', address: 1, count: 1 },
];
/** The first contact waits long enough for a module that ignores requests just after connecting. */
const CONTACT = { timeoutMs: 1000, forMs: 3000 };
const GAPS_MS = [0, 5, 10, 15, 20, 30, 50, 100, 200];
const BURST = { requests: 10, misses: 2 };
const SETTLE_STEP_MS = 250;
const BAUDS = [9600, 19_200, 38_400, 57_600, 115_200, 4800, 2400];
const PARITIES = ['none', 'even', 'odd'] as const;
/** A search waits for a short read and its reply, the module's response time and a USB delay. */
const WAIT = { characters: 16, ms: 55 };
const NETWORK_WAIT_MS = 250;

export interface Survey extends Tables {
  /** The settings with which the unit answers. */
  readonly config: ModbusConfig;
  readonly roundTripsMs: readonly number[];
  readonly missed: number;
}

interface Contact {
  readonly testRead: Range;
  readonly outcome: Outcome;
  /** How long after connecting the read was sent, if earlier requests went unanswered. */
  readonly afterMs: number | null;
}

/**
 * Finds the settings that a module needs, by reading alone. Resolves with null if the module cannot
 * be found, and throws if its port cannot be opened. `taken` are the other units on its bus.
 */
export async function probe(
  given: ModbusConfig,
  points: Points,
  taken: readonly number[],
  report: (progress: string) => void,
): Promise<Survey | null> {
  const needed = rangesOf(points, given).slice(0, 1).map(inBlock);
  const testReads = needed.length > 0 ? needed : TEST_READS;
  let config = given;
  let contact = await makeContact(config, [...needed, ...TEST_READS]);
  if (config.driver === 'modbus-rtu' && contact.outcome.detail.includes('"echo')) {
    const toggled = { ...config, echo: !config.echo };
    const again = await makeContact(toggled, testReads);
    // A CRC error may come from a wrong baud rate rather than from an echo.
    if (again.outcome.isHeard || !contact.outcome.detail.includes('CRC')) {
      [config, contact] = [toggled, again];
    }
  }
  if (!contact.outcome.isHeard) {
    report(`No answer (${contact.outcome.detail}). Trying other settings:`);
    const found = await search(config, testReads, taken, (line) => report(`  ${line}`));
    if (!found) return null;
    [config, contact] = [found, await makeContact(found, testReads)];
  }
  return survey(config, points, contact);
}

/** A read that suits modules which take only whole bytes, and most others. */
function inBlock({ table, address }: Range): Range {
  return holdsBits(table)
    ? { table, address: address - (address % 8), count: 8 }
    : { table, address, count: 1 };
}

function makeContact(config: ModbusConfig, testReads: readonly Range[]): Promise<Contact> {
  const timeoutMs = Math.max(config.timeoutMs, CONTACT.timeoutMs);
  return Session.with({ ...config, timeoutMs }, (session) => firstAnswer(session, testReads));
}

async function firstAnswer(session: Session, testReads: readonly Range[]): Promise<Contact> {
  const fromMs = performance.now();
  const forMs = CONTACT.forMs + (session.config.settleMs ?? 0);
  let first: Contact | undefined;
  for (let iteration = 0; ; iteration++) {
    for (const testRead of testReads) {
      const outcome = await session.read(testRead);
      const askedMs = performance.now() - fromMs - outcome.tookMs;
      const contact = { testRead, outcome, afterMs: first ? askedMs : null };
      if (outcome.isHeard) return contact;
      first ??= contact;
      if (askedMs > forMs || iteration >= forMs / session.config.timeoutMs) return first;
    }
  }
}

function survey(config: ModbusConfig, points: Points, contact: Contact): Promise<Survey> {
  const { testRead, outcome } = contact;
  const timeoutMs = Math.ceil(100 + 3 * outcome.tookMs);
  return Session.with({ ...config, timeoutMs }, async (session) => {
    const { afterMs } = await firstAnswer(session, [testRead]);
    // One lost request may be chance. Losing the first on both connections calls for `settle`.
    const needsSettle = afterMs !== null && contact.afterMs !== null;
    const settleMs = needsSettle ? SETTLE_STEP_MS * Math.ceil(afterMs / SETTLE_STEP_MS + 0.5) : 0;
    const gapMs = await findGap(session, testRead);
    const outcomes = await burst(session, testRead, 2 * BURST.requests, Infinity);
    const roundTripsMs = outcomes.filter(({ isHeard }) => isHeard).map(({ tookMs }) => tookMs);
    const tables = await surveyTables(session, points);
    const missed = outcomes.length - roundTripsMs.length;
    return { ...tables, config: { ...config, gapMs, settleMs }, roundTripsMs, missed };
  });
}

/** Sets the session's gap: 0 if none is needed, or one step above the shortest that works. */
async function findGap(session: Session, range: Range): Promise<number> {
  for (const [index, gapMs] of GAPS_MS.entries()) {
    session.gapMs = gapMs;
    const outcomes = await burst(session, range, BURST.requests, BURST.misses);
    if (outcomes.filter(({ isHeard }) => !isHeard).length >= BURST.misses) continue;
    return (session.gapMs = gapMs && (GAPS_MS[index + 1] ?? gapMs));
  }
  // No gap helps, so the losses have another cause.
  return (session.gapMs = 0);
}

async function burst(
  session: Session,
  range: Range,
  requests: number,
  misses: number,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  while (outcomes.length < requests && outcomes.filter(({ isHeard }) => !isHeard).length < misses) {
    outcomes.push(await session.read(range));
  }
  return outcomes;
}

interface Try {
  readonly line: ModbusConfig;
  readonly units: readonly number[];
}

/** Looks for a silent unit under other settings, likeliest first. `taken` are its neighbours. */
async function search(
  config: ModbusConfig,
  testReads: readonly Range[],
  taken: readonly number[],
  report: (progress: string) => void,
): Promise<ModbusConfig | null> {
  const tries = triesFor(config);
  for (const [index, { line, units }] of tries.entries()) {
    const free = [...new Set(units)].filter((unit) => !taken.includes(unit));
    report(`${index + 1}/${tries.length}: ${nameOf(line)}, ${unitsIn(free)}`);
    const isSerial = line.driver === 'modbus-rtu';
    const timeoutMs = isSerial ? WAIT.ms + WAIT.characters * characterMs(line) : NETWORK_WAIT_MS;
    const unit = await Session.with({ ...line, timeoutMs: Math.ceil(timeoutMs) }, (session) =>
      firstAnswering(session, testReads, free),
    ).catch(() => {
      report('  that cannot be opened');
      return null;
    });
    if (unit !== null) return { ...line, unit };
  }
  return null;
}

async function firstAnswering(
  session: Session,
  testReads: readonly Range[],
  units: readonly number[],
): Promise<number | null> {
  for (const unit of units) {
    for (const range of testReads) if ((await session.readAtOnce(range, unit)).isHeard) return unit;
  }
  return null;
}

function triesFor(config: ModbusConfig): Try[] {
  const usual = [config.unit, 1, 255, 2];
  if (config.driver !== 'modbus-rtu') {
    const other: ModbusConfig =
      config.driver === 'modbus-tcp'
        ? { ...config, driver: 'modbus-rtu-over-tcp', baud: 9600, unit: config.unit || 1 }
        : { ...config, driver: 'modbus-tcp' };
    return [
      { line: other, units: [other.unit] },
      { line: config, units: [...usual, ...fromTo(3, 16)] },
    ];
  }
  const lines = PARITIES.flatMap((parity) => BAUDS.map((baud) => ({ ...config, baud, parity })));
  return [
    { line: config, units: [...fromTo(1, 16), 247, 254, 255] },
    ...lines
      .filter(({ baud, parity }) => baud !== config.baud || parity !== config.parity)
      .map((line) => ({ line, units: usual })),
    ...[17, 65, 129, 193].map((from, index, all) => ({
      line: config,
      units: fromTo(from, (all[index + 1] ?? 254) - 1),
    })),
  ];
}

function nameOf(line: ModbusConfig): string {
  return line.driver === 'modbus-rtu' ? `${line.baud} baud, parity ${line.parity}` : line.driver;
}

/** Lists unit numbers as in "units 1 to 16, 255". */
function unitsIn(units: readonly number[]): string {
  const runs = units
    .toSorted((a, b) => a - b)
    .filter((unit) => !units.includes(unit - 1))
    .map((first) => {
      let last = first;
      while (units.includes(last + 1)) last++;
      return last === first ? String(first) : `${first} to ${last}`;
    });
  return `${units.length === 1 ? 'unit' : 'units'} ${runs.join(', ')}`;
}
