import type { JSX } from 'preact';
import type { MachineInfo, Trace } from '../../runtime/api/index.js';
import { stepWords, t } from '../words.js';
import { staysOf, type Sight } from './waves.js';

interface LaneProps {
  readonly info: MachineInfo;
  readonly trace: Trace;
  readonly sight: Sight;
}

export function StepLane({ info, trace, sight }: LaneProps): JSX.Element {
  const share = (ms: number): string => `${(100 * ms) / (sight.toMs - sight.fromMs)}%`;
  return (
    <div class="wave-group">
      <h2>{t('Step', 'Paso')}</h2>
      <ol class="stays">
        {staysOf(trace, sight).map(({ fromMs, toMs, step }, at) => (
          <li
            key={at}
            data-stay={step}
            title={stepWords(info, step)}
            style={{ left: share(fromMs - sight.fromMs), width: share(toMs - fromMs) }}
          >
            <span>{stepWords(info, step)}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}
