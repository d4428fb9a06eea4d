import type { JSX } from 'preact';
import type { SimStatus } from '../../runtime/api/index.js';
import type { ViewProps } from '../live.js';
import { Choice } from '../parts.js';
import { level, modeName, say, t } from '../words.js';
import type { Act } from './actions.js';
import { labelOf } from './labels.js';
import { Momentary } from './momentary.js';

/** The keys of the hand buttons are far apart, as the buttons are. */
const HAND_KEYS = ['A', 'L'];

/** The machine's own buttons and switches, made from its list of inputs. */
export function Panel({ info, sim, act }: ViewProps & { sim: SimStatus; act: Act }): JSX.Element {
  const controls = Object.entries(info.inputs).filter(([, { panel }]) => panel);
  const pair = info.described?.hands ?? [];
  const held = controls.filter(([, { holdToRun }]) => holdToRun).map(([name]) => name);
  const hands = pair.length > 0 ? pair : held;
  // The contacts of one selector, as against a switch that selects by itself.
  const contacts = controls.filter(([, { excludes }]) => excludes).map(([name]) => name);
  const isOn = (name: string): boolean => sim.panel.includes(name);

  return (
    <>
      <div class="panel">
        {pair.length > 0 && (
          <Momentary
            names={pair}
            hotkey={undefined}
            isOn={pair.every(isOn)}
            act={act}
            attributes={{ class: 'control green both', 'data-control': 'both-hands' }}
          />
        )}
        {controls.map(([name, spec]) => {
          if (contacts.includes(name)) return null;
          const tone = spec.starts ? 'green' : spec.stops ? 'red' : '';
          const shared = { class: `control ${tone}`, title: say(spec.about), 'data-control': name };
          return spec.panel === 'button' ? (
            <Momentary
              key={name}
              names={[name]}
              hotkey={HAND_KEYS[hands.indexOf(name)]}
              isOn={isOn(name)}
              act={act}
              attributes={shared}
            />
          ) : (
            <button
              key={name}
              type="button"
              {...shared}
              aria-pressed={isOn(name)}
              onClick={() => act('set', { [name]: !isOn(name) })}
            >
              {labelOf(name)} <small>{level(isOn(name))}</small>
            </button>
          );
        })}
      </div>
      {contacts.length > 0 && (
        <Choice
          label={t('Selector', 'Selector')}
          options={contacts
            .toSpliced(1, 0, '')
            .map(
              (name) => [name, modeName(name.replace(/^Sel/, '').toLowerCase() || 'off')] as const,
            )}
          value={contacts.find(isOn) ?? ''}
          onChange={(name) =>
            act('set', Object.fromEntries(contacts.map((one) => [one, one === name])))
          }
        />
      )}
    </>
  );
}
