import { COMMON_CODES } from '../../io/faults.js';
import { faultsOf, type FaultSources } from '../../machines/described/monitors.js';
import { given, mayHold, not, signalsIn } from '../../model/condition.js';
import { speltWithWords } from '../../model/conditional-outputs.js';
import type { Alarm, Description } from '../../model/description.js';
import { formatDuration } from '../../model/fields.js';
import { sourceOf } from '../../model/numerics.js';
import { STATE_TERMS } from '../../model/terms.js';
import { inEach, text, withoutControls, type Text } from '../../model/text.js';
import { folded, withPlainSigns } from '../../model/written.js';
import { quote } from '../files/problems.js';
import { normalised, whyNotAName, type Reader } from './reader.js';
import type { Written, WrittenAlarm } from './schema.js';

const MOST_ALARMS = 30;

type Parts = Pick<Description, 'inputs' | 'outputs'> & Omit<FaultSources, 'alarms'>;

export function readAlarms(reader: Reader, { alarms = {} }: Written, parts: Parts): Alarm[] {
  const entries = Object.entries<WrittenAlarm>(alarms);
  if (entries.length > MOST_ALARMS) {
    reader.addProblem(
      ['alarms'],
      `this is over the limit of ${MOST_ALARMS} alarms. Take some out.`,
    );
  }
  // A scenario expects "none" where there is no fault.
  const codes = ['none', ...COMMON_CODES, ...Object.keys(faultsOf({ ...parts, alarms: [] }))];
  const taken = new Set([...codes, ...Object.getOwnPropertyNames(Object.prototype)].map(folded));
  const own = new Set<string>();
  return entries.slice(0, MOST_ALARMS).map(([name, keys]) => {
    const alarm = alarmOf(reader, name, keys, parts);
    const { code } = alarm;
    const mistake =
      whyNotAName(code, 'alarm') ??
      (taken.has(folded(code)) &&
        `${quote(code)} is the code of a built-in fault. Use another name.`);
    const isTwin = own.has(folded(code));
    if (mistake) reader.addProblem(['alarms', name], mistake);
    else if (isTwin)
      reader.addProblem(['alarms', name], `${quote(code)} is used twice. Rename one.`);
    own.add(folded(code));
    return alarm;
  });
}

function alarmOf(reader: Reader, name: string, keys: WrittenAlarm, parts: Parts): Alarm {
  const path = ['alarms', name, 'when'];
  const code = normalised(withPlainSigns(name));
  const { for: forMs = 0, action = 'fault' } = keys;
  const when = reader.condition(keys.when, path, 'state') ?? false;
  const words = speltWithWords(when);
  if (action === 'fault' && !mayHold(not(given(when, levelsUnderFault(parts))))) {
    const remedy = 'Correct the condition, or write "action: warn".';
    const why = `${words} holds under every fault, so this one could never be reset.`;
    reader.addProblem(path, `${why} ${remedy}`);
  }

  const read = signalsIn(when).map(sourceOf);
  const sensors = [...parts.inputs, ...parts.numerics.inputs].flatMap((input) =>
    read.includes(input.name) ? input.name : [],
  );
  const time = formatDuration(forMs);
  const [forEn, forEs] = forMs > 0 ? [` for ${time}`, ` durante ${time}`] : ['', ''];
  const cause = text(`Alarm ${code}: ${words}${forEn}.`, `Alarma ${code}: ${words}${forEs}.`);
  const [thenEn, thenEs] = action === 'fault' ? [', then reset', ', y rearme'] : ['', ''];
  const remedy = text(
    `Remove the cause, or check the sensor and its cable${thenEn}.`,
    `Elimine la causa, o revise el sensor y su cable${thenEs}.`,
  );
  // A line break in a user's words could pass for a line of the log.
  const plain = (given: Text): Text => inEach((language) => withoutControls(given[language]));
  const wording = { cause: plain(keys.cause ?? cause), remedy: plain(keys.remedy ?? remedy) };
  return { code, when, forMs, action, sensors, ...wording };
}

function levelsUnderFault({ outputs }: Parts): Record<string, boolean> {
  const off = outputs.filter(({ indicator }) => !indicator).map(({ name }) => name);
  const levels = [...off, ...Object.values(STATE_TERMS)].map((name) => [name, false] as const);
  return { ...Object.fromEntries(levels), [STATE_TERMS.faulted]: true };
}
