import type { JSX } from 'preact';
import type { MachineInfo } from '../runtime/api/index.js';
import { capital, say, t } from './words.js';

interface ReasonsProps {
  readonly reasons: MachineInfo['stopReasons'];
  readonly chosen?: string | null;
  readonly onChoose: (reason: string) => void;
}

export function Reasons({ reasons, chosen, onChoose }: ReasonsProps): JSX.Element {
  return (
    <div class="reasons" role="group" aria-label={t('Reason', 'Motivo')}>
      {reasons.map(({ reason, about }) => (
        <button
          key={reason}
          type="button"
          aria-pressed={reason === chosen}
          onClick={() => onChoose(reason)}
        >
          {capital(say(about))}
        </button>
      ))}
    </div>
  );
}
