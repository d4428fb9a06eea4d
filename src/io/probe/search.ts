import { fromTo } from '../../model/numbers.js';
import type { Range } from '../modbus/layout.js';
import { characterMs } from '../modbus/pace.js';
import type { ModbusConfig } from '../wiring.js';
import { Session } from './session.js';

const BAUDS = [9600, 19_200, 38_400, 57_600, 115_200, 4800, 2400];
const PARITIES = ['none', 'even', 'odd'] as const;
/** A short read and its reply, the module's thinking, and a USB adapter's delay. */
const WAIT = { characters: 16, ms: 55 };
const NETWORK_WAIT_MS = 250;

interface Try {
  readonly line: ModbusConfig;
  readonly units: readonly number[];
}

/** Looks for a silent unit under other settings, likeliest first. `taken` are its neighbours. */
export async function search(
  config: ModbusConfig,
  greetings: readonly Range[],
  taken: readonly number[],
  tell: (progress: string) => void,
): Promise<ModbusConfig | null> {
  const tries = triesFor(config);
  for (const [index, { line, units }] of tries.entries()) {
    const free = [...new Set(units)].filter((unit) => !taken.includes(unit));
    tell(`${index + 1}/${tries.length}: ${nameOf(line)}, ${unitsIn(free)}`);
    const isSerial = line.driver === 'modbus-rtu';
    const timeoutMs = isSerial ? WAIT.ms + WAIT.characters * characterMs(line) : NETWORK_WAIT_MS;
    const unit = await Session.with({ ...line, timeoutMs: Math.ceil(timeoutMs) }, (session) =>
      firstHeard(session, greetings, free),
    ).catch(() => {
      tell('  that cannot be opened');
      return null;
    });
    if (unit !== null) return { ...line, unit };
  }
  return null;
}

async function firstHeard(
  session: Session,
  greetings: readonly Range[],
  units: readonly number[],
): Promise<number | null> {
  for (const unit of units) {
    for (const range of greetings) if ((await session.readAtOnce(range, unit)).isHeard) return unit;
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

/** Such as "units 1 to 16, 255". */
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
