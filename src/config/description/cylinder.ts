import type { Cylinder, End } from '../../model/description.js';
import { formatDuration } from '../../model/fields.js';
import { text, verbatim, type Text } from '../../model/text.js';
import { spelling } from '../../model/written.js';
import { nameOf } from '../../machines/parts/cylinder-monitor.js';
import type { Path } from '../files/problems.js';
import { normalised, type Reader } from './reader.js';
import type { WrittenCylinder } from './schema.js';

const LIMIT_SLACK_MS = 500;

interface Signal {
  readonly name: string;
  readonly about: Text;
  readonly path: Path;
  readonly what: string;
  readonly kind?: 'end';
}

/** These mean `none` too, unless the configuration lists a signal of that name. */
export const NO_SENSOR = ['ninguno', 'ninguna', 'no'];

export function cylinderOf(
  reader: Reader,
  given: string,
  keys: WrittenCylinder,
  listed: readonly string[],
): Cylinder {
  const path = ['cylinders', given];
  const name = reader.declare(given, 'cylinder', path);
  const { valve = 'monostable', travel: travelMs, limit: limitMs } = keys;
  if (valve === 'monostable' && keys.coils) {
    const remedy = 'Write coil, or add valve: bistable or valve: centre-closed.';
    reader.addProblem([...path, 'coils'], `a monostable valve has one coil. ${remedy}`);
  }
  if (valve !== 'monostable' && keys.coil !== undefined) {
    reader.addProblem([...path, 'coil'], `a ${valve} valve has two. Write coils: [out, home].`);
  }
  if (limitMs !== undefined && limitMs <= travelMs) {
    const remedy = `Write more than the travel, ${formatDuration(travelMs)}.`;
    reader.addProblem([...path, 'limit'], `every stroke would be late. ${remedy}`);
  }

  const [out = `Y${name}1`, home = `Y${name}0`] = (keys.coils ?? []).map(normalised);
  const sensor = (written: string | undefined, digit: number): string | null => {
    if (written === undefined) return `${name.toLowerCase()}${digit}`;
    const isNone = spelling(written, NO_SENSOR) && !spelling(written, listed);
    return isNone || spelling(written, ['none']) ? null : normalised(written);
  };
  return {
    name,
    about: keys.about ?? verbatim(name),
    valve,
    coils:
      valve === 'monostable'
        ? { out: normalised(keys.coil ?? `Y${name}`), home: null }
        : { out, home },
    sensors: { home: sensor(keys.home, 0), out: sensor(keys.out, 1) },
    travelMs,
    limitMs: limitMs ?? 2 * travelMs + LIMIT_SLACK_MS,
  };
}

/** The sensors and coils that a cylinder brings. */
export function signalsOf(cylinder: Cylinder): Record<'input' | 'output', Signal[]> {
  const { name, sensors, coils } = cylinder;
  const { en, es } = nameOf(cylinder);
  const path = ['cylinders', name];
  const sensor = (end: End, about: Text): Signal[] => {
    const [signal, what] = [sensors[end], `cylinder ${name}'s sensor`];
    return signal === null
      ? []
      : [{ name: signal, about, kind: 'end', path: [...path, end], what }];
  };
  const coil = (end: End, about: Text): Signal[] => {
    const [signal, what] = [coils[end], `cylinder ${name}'s coil`];
    const key = coils.home === null ? 'coil' : 'coils';
    return signal === null ? [] : [{ name: signal, about, path: [...path, key], what }];
  };
  return {
    input: [
      ...sensor('home', text(`${en} is home`, `${es} está en reposo`)),
      ...sensor('out', text(`${en} is out`, `${es} está afuera`)),
    ],
    output: [
      ...coil('out', text(`send ${en} out`, `sacar ${es}`)),
      ...coil('home', text(`bring ${en} home`, `recoger ${es}`)),
    ],
  };
}
