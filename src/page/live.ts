import { useEffect, useState } from 'preact/hooks';
import type { MachineInfo, Status } from '../runtime/api/index.js';
import { call, request } from './api.js';
import { setClock } from './locale.js';
import { language } from './words.js';

const FRAME_MS = 50;
const SILENCE_LIMIT_MS = 1400;
const RETRY_MS = 700;

/** What every view is given. */
export interface ViewProps {
  readonly info: MachineInfo;
  readonly status: Status;
}

/** Nothing is on, but the machine's own ladder may move it with no new press. */
export function isPaused({ waitingFor }: Status): boolean {
  return waitingFor.includes('the program');
}

export interface Live {
  /** The last that came. It is out of date unless `isLive`. */
  readonly last: ViewProps | null;
  readonly isLive: boolean;
  readonly hasFailed: boolean;
}

/** Follows the runtime's event stream, notices when it falls silent, and reconnects. */
export function useLive(key: unknown): Live {
  const [live, setLive] = useState<Live>({ last: null, isLive: false, hasFailed: false });
  useEffect(() => {
    const closing = new AbortController();
    const keepConnected = async (): Promise<void> => {
      for (;;) {
        await follow(closing.signal, (last) =>
          setLive({ last, isLive: true, hasFailed: false }),
        ).catch(() => undefined);
        if (closing.signal.aborted) return;
        setLive(({ last }) => ({ last, isLive: false, hasFailed: true }));
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    };
    void keepConnected();
    return () => closing.abort();
  }, [language, key]);
  return live;
}

/** EventSource cannot carry a token, so the stream is read by hand. */
async function follow(closing: AbortSignal, show: (props: ViewProps) => void): Promise<void> {
  // It may be another machine, or another configuration, after a restart.
  const info = await call<MachineInfo>('GET', '/machine');
  if (closing.aborted) return;
  setClock(info);
  const stream = new AbortController();
  const end = (): void => stream.abort();
  let watchdog = setTimeout(end, SILENCE_LIMIT_MS);
  closing.addEventListener('abort', end);
  try {
    const { body } = await request(`/events?everyMs=${FRAME_MS}`, { signal: stream.signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      const events = (rest + chunk.value).split('\n\n');
      rest = events.pop() ?? '';
      const newest = events.at(-1);
      if (newest === undefined) continue;
      clearTimeout(watchdog);
      watchdog = setTimeout(end, SILENCE_LIMIT_MS);
      show({ info, status: JSON.parse(newest.slice('data: '.length)) as Status });
    }
  } finally {
    clearTimeout(watchdog);
    closing.removeEventListener('abort', end);
  }
}
