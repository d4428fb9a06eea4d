import { NO_SENSOR } from '../../config/description/cylinder.js';
import { isMapping } from '../../config/schema.js';
import { listableSignals } from '../../config/signal-names.js';
import type { Description } from '../../model/description.js';
import {
  asWritten,
  formatDuration,
  withDefaults,
  type Fields,
  type Values,
} from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { filesOf, type Program } from '../../model/program.js';
import { signalSpecs } from '../../model/signals.js';
import { spelling } from '../../model/written.js';

/** Writes a program as the `config` of a scenario, without its job or any default value. */
export function configOf(machine: Machine, program: Program): Record<string, unknown> {
  const { ladder, logic, retain, scanMs } = program;
  const files = ladder && !ladder.isShipped ? filesOf(ladder).map(({ file }) => file) : [];
  const specs = signalSpecs(machine);
  const fitted = listableSignals(machine).filter(
    (name) => specs[name]?.optional && program.fitted.includes(name),
  );
  const sections = {
    fitted,
    timers: changed(machine.timers, program.timersMs),
    settings: changed(machine.settings, program.settings),
  };
  return {
    machine: machine.description ? standingAlone(machine.description) : machine.name,
    logic,
    ...(files.length > 0 && { ladder: files.length > 1 ? files : files[0] }),
    ...(retain && { retain }),
    scan: formatDuration(scanMs),
    ...Object.fromEntries(
      Object.entries(sections).filter(([, section]) => Object.keys(section).length > 0),
    ),
  };
}

/** A scenario has no `signals`, so a sensor named like a word for none must be listed under `inputs`. */
function standingAlone({ written, inputs }: Description): unknown {
  const named = inputs
    .filter(({ name }) => spelling(name, NO_SENSOR))
    .map(({ name }) => [name, {}] as const);
  if (named.length === 0 || !isMapping(written)) return written;
  const key = Object.keys(written).find((one) => spelling(one, ['inputs'])) ?? 'inputs';
  return { ...written, [key]: { ...Object.fromEntries(named), ...(written[key] as object) } };
}

function changed(fields: Fields, values: Values): Values {
  const defaults = withDefaults(fields, null);
  const entries = Object.entries(values).filter(([key, value]) => value !== defaults[key]);
  return asWritten(fields, Object.fromEntries(entries));
}
