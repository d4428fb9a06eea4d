import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Maintenance as Due } from '../../runtime/api/index.js';
import { useFetched } from '../api.js';
import { Loaded, REFRESH_MS } from '../history/records.js';
import type { ViewProps } from '../live.js';
import { Card } from '../parts.js';
import { language, t } from '../words.js';
import { Backup } from './backup.js';
import { Logbook } from './logbook.js';
import './maintenance.css';
import { Schedule } from './schedule.js';
import { ActuatorWear, ToolCounter } from './wear.js';

/** Nothing here follows the status, so it is not drawn again at every frame. */
export function Maintenance({ info }: ViewProps): JSX.Element {
  return useMemo(() => <Upkeep machine={info.name} />, [language]);
}

function Upkeep({ machine }: { machine: string }): JSX.Element {
  const [writes, setWrites] = useState(0);
  const schedule = useFetched<Due>('/maintenance', REFRESH_MS, writes);
  const onWritten = (): void => setWrites((count) => count + 1);
  return (
    <div class="columns upkeep">
      <Card title={t('Schedule', 'Plan de mantenimiento')}>
        <Loaded from={schedule}>
          {({ items }) => <Schedule tasks={items} onWritten={onWritten} />}
        </Loaded>
      </Card>
      <div class="stack">
        <ToolCounter />
        <Backup machine={machine} lastTime={schedule.data?.lastBackup} onMade={onWritten} />
        <ActuatorWear />
        <Logbook tasks={schedule.data?.items ?? []} writes={writes} onWritten={onWritten} />
      </div>
    </div>
  );
}
