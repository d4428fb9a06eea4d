import { signalsIn } from '../../model/condition.js';
import type { DescribedInput, Description } from '../../model/description.js';
import {
  OutputSet,
  RUNTIME_OUTPUTS,
  SignalSet,
  type InputSpec,
  type OutputSpec,
} from '../../model/signals.js';

export function inputsOf(description: Description): SignalSet<InputSpec> {
  const specs = description.inputs.map((input): [string, InputSpec] => {
    const { name, about, address, closed } = input;
    return [name, { about, address, ...(closed && { closed }), ...roleOf(input, description) }];
  });
  return new SignalSet(Object.fromEntries(specs));
}

function roleOf(
  { name, kind, simulated }: DescribedInput,
  { start }: Description,
): Partial<InputSpec> {
  if (kind === 'stop') return { panel: 'switch', stopsWhen: true };
  if (kind === 'manual') return { panel: 'switch', selects: true, stopsWhen: true };
  if (kind !== 'button') return kind === 'sensor' && simulated === null ? { panel: 'switch' } : {};
  if (!start.presses.flat().includes(name)) return { panel: 'button' };
  return { panel: 'button', starts: true, ...(start.holdThrough !== null && { holdToRun: true }) };
}

export function outputsOf({ outputs, rules, count }: Description): OutputSet {
  const read = rules.flatMap((rule) =>
    'never' in rule ? signalsIn(rule.never) : [rule.output, ...signalsIn(rule.onlyIf)],
  );
  read.push(...signalsIn(count ?? false));
  const specs = outputs.map(({ name, about, address, indicator }): [string, OutputSpec] => [
    name,
    {
      about,
      address,
      ...(indicator && { indicator, ...(read.includes(name) && { isRuled: true }) }),
    },
  ]);
  return new OutputSet({ ...Object.fromEntries(specs), ...RUNTIME_OUTPUTS });
}
