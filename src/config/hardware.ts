import type { Machine } from '../model/machine.js';
import { programOf, type Program } from '../model/program.js';
import { spelling } from '../model/written.js';
import type { Hardware } from './config.js';
import { fieldsSchema } from './fields.js';
import { machineIn } from './load.js';
import { parseOrRefuse, refusal, type Problem } from './files/problems.js';
import { isMapping, someKeys, valueAt } from './schema.js';
import { wiringOf, wiringShape } from './wiring.js';
import { readYamlFile } from './files/yaml-file.js';

const KEYS = ['version', 'machine', 'devices', 'signals'];

/** Reads only the wiring, so that no mistake elsewhere in the file can leave an output on. */
export function loadHardware(path: string): Hardware {
  const source = readYamlFile(path, KEYS);
  const machine = machineIn(source, signalsOnly);
  const { devices, signals } = wiringShape(machine);
  const sections = parseOrRefuse(someKeys({ devices, signals }), source);
  const problems: Problem[] = [];
  const wiring = wiringOf(machine, { ...sections, fitted: [] }, problems);
  if (problems.length > 0) throw refusal(source, problems);
  return { program: programOf(machine, { timersMs: deadTimeIn(machine, source.data) }), wiring };
}

/** Reads a file that is still being written: its devices, and its signals if they can be parsed. */
export function loadDevices(path: string): Hardware {
  const source = readYamlFile(path, KEYS);
  const machine = machineIn(source, signalsOnly);
  const shape = wiringShape(machine);
  const { devices } = parseOrRefuse(someKeys({ devices: shape.devices }), source);
  const { signals = {} } = someKeys({ signals: shape.signals }).safeParse(source.data).data ?? {};
  const wiring = wiringOf(machine, { devices, signals, fitted: [] }, []);
  return { program: programOf(machine), wiring };
}

/** An unreadable dead time takes its maximum, as too short a one overlaps clutch and brake. */
function deadTimeIn({ clutchBrake, timers }: Machine, data: unknown): Program['timersMs'] {
  const key = clutchBrake?.deadTime ?? '';
  const field = timers[key];
  if (field?.kind !== 'duration') return {};
  const given = valueAt(data, 'timers') ?? {};
  const time = valueAt(given, key);
  if (isMapping(given) && time === undefined) return {};
  const written = isMapping(given) ? { [key]: time } : given;
  const { data: read } = fieldsSchema({ [key]: field }).safeParse(written);
  return (read ?? { [key]: field.max }) as Program['timersMs'];
}

/** Keeps only a description's signals, so that no other mistake prevents the safe state. */
function signalsOnly(written: unknown, wired: readonly string[]): unknown {
  const section = (key: string, kept: readonly string[], more = {}): unknown => {
    const given = valueAt(written, key) ?? {};
    if (!isMapping(given)) return given;
    const entries = Object.entries(given).map(([name, keys]) => {
      const pairs = kept.map((one) => [one, valueAt(keys, one)] as const);
      return [name, isMapping(keys) ? { ...Object.fromEntries(pairs), ...more } : keys] as const;
    });
    return Object.fromEntries(entries);
  };
  // Beside a ready button, Start is still implied.
  const inputs = section('inputs', ['kind', 'address']);
  const isStartImplied =
    valueAt(written, 'ready') !== undefined &&
    spelling('Start', wired) !== undefined &&
    valueAt(inputs, 'Start') === undefined;
  return {
    name: valueAt(written, 'name'),
    inputs: isStartImplied && isMapping(inputs) ? { Start: 'button', ...inputs } : inputs,
    outputs: section('outputs', ['indicator', 'address', 'unit']),
    axes: section('axes', [], { speed: 1 }),
    cylinders: section('cylinders', ['valve', 'coil', 'coils', 'home', 'out'], { travel: '1s' }),
  };
}
