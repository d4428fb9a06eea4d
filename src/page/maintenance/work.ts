import { useState } from 'preact/hooks';
import type { LogbookEntry, Maintenance } from '../../runtime/api/index.js';
import { text, type Text } from '../../model/text.js';
import { call } from '../api.js';
import { attempt } from '../refusal.js';
import { dateFormat } from '../words.js';

export type Task = Maintenance['items'][number];

export const ACTIONS: Readonly<Record<LogbookEntry['action'], Text>> = {
  inspected: text('Inspected', 'Revisado'),
  cleaned: text('Cleaned', 'Limpiado'),
  greased: text('Greased', 'Engrasado'),
  adjusted: text('Adjusted', 'Ajustado'),
  replaced: text('Replaced', 'Sustituido'),
};

/** A calendar date is the same in every time zone. */
export function day(date: string): string {
  return dateFormat({ dateStyle: 'medium', timeZone: 'UTC' }).format(new Date(date));
}

/** Writes one entry at a time: the logbook has no way to take back a double tap. */
export function useWriter(onWritten: () => void): (entry: Record<string, unknown>) => void {
  const [isBusy, setBusy] = useState(false);
  return (entry) => {
    if (isBusy) return;
    setBusy(true);
    attempt(() =>
      call('POST', '/logbook', entry)
        .then(onWritten)
        .finally(() => setBusy(false)),
    );
  };
}
