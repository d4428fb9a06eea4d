import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { download } from '../api.js';
import { today } from '../locale.js';
import { Card } from '../parts.js';
import { attempt } from '../refusal.js';
import { dateTime, t } from '../words.js';

interface BackupProps {
  readonly machine: string;
  /** Null if there has been none, and undefined while that is not known. */
  readonly lastTime: string | null | undefined;
  readonly onMade: () => void;
}

export function Backup({ machine, lastTime, onMade }: BackupProps): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  const make = (): void => {
    if (isBusy) return;
    setBusy(true);
    attempt(() =>
      download('/backup', `${machine}-${today()}.tar.gz`)
        .then(onMade)
        .finally(() => setBusy(false)),
    );
  };
  return (
    <Card title={t('Backup', 'Copia de seguridad')}>
      <div class="row">
        <p class="entry" role="status">
          {lastTime === null && t('No backup has been made.', 'No se ha hecho ninguna copia.')}
          {lastTime && `${t('Last backup', 'Última copia')}: ${dateTime(lastTime)}`}
        </p>
        <button type="button" aria-disabled={isBusy} onClick={make}>
          {isBusy ? t('Making it…', 'Haciéndola…') : t('Download a backup', 'Descargar una copia')}
        </button>
      </div>
    </Card>
  );
}
