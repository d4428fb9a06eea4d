import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { text } from '../../model/text.js';
import { MAX_REJECTS, type RejectItem } from '../../runtime/api/index.js';
import { call } from '../api.js';
import { FieldInputs, valuesOf, type Typed } from '../fields.js';
import type { ViewProps } from '../live.js';
import { attempt } from '../refusal.js';
import { Reasons } from '../widgets.js';
import { number, t } from '../words.js';

const FIELDS = {
  count: {
    kind: 'count',
    about: text('bad parts', 'piezas malas'),
    min: 1,
    max: MAX_REJECTS,
    required: true,
  },
} as const;
const ONE = { count: '1' };

export function Rejects({ info }: Pick<ViewProps, 'info'>): JSX.Element {
  const [typed, setTyped] = useState<Typed>(ONE);
  const [reason, setReason] = useState<string | null>(null);
  const [entered, setEntered] = useState<RejectItem | 'sending' | null>(null);

  const enter = (): void =>
    attempt(async () => {
      const body = { ...valuesOf(FIELDS, typed), reason };
      // Until another count or reason is chosen, a second tap enters nothing.
      setEntered('sending');
      let answer: RejectItem | null = null;
      try {
        answer = await call<RejectItem>('POST', '/rejects', body);
      } finally {
        setEntered(answer);
      }
    });
  const change = (next: Typed, nextReason: string | null): void => {
    setTyped(next);
    setReason(nextReason);
    setEntered(null);
  };

  return (
    <>
      <FieldInputs fields={FIELDS} typed={typed} onChange={(next) => change(next, reason)} />
      <Reasons
        reasons={info.rejectReasons}
        chosen={reason}
        onChoose={(next) => change(typed, next)}
      />
      {entered && entered !== 'sending' ? (
        <div class="row actions">
          <strong role="status">
            ✓ {t('Entered', 'Anotadas')}: {number(entered.count)}
          </strong>
          <button
            type="button"
            onClick={() =>
              attempt(() => call('DELETE', `/rejects/${entered.id}`).then(() => setEntered(null)))
            }
          >
            {t('Undo', 'Deshacer')}
          </button>
          <button type="button" onClick={() => change(ONE, null)}>
            {t('More', 'Más')}
          </button>
        </div>
      ) : (
        <div class="row actions">
          <button type="button" class="primary" disabled={entered === 'sending'} onClick={enter}>
            {t('Enter rejects', 'Anotar rechazos')}
          </button>
        </div>
      )}
    </>
  );
}
