// The page's HTTP client for the runtime's API.
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../model/text.js';
import { loadSetting } from './settings.js';
import { language, t } from './words.js';

const REQUEST_TIMEOUT_MS = 5000;
/** A browser opens six connections per host. One is for the event stream, and one is for Stop. */
const MAX_READS = 4;

let reads = 0;
const waitingReads: (() => void)[] = [];

/** Fires a `token` event when the runtime refuses a request for lack of a valid token. */
export const authEvents = new EventTarget();

/** Runs a read once there is a connection to spare for it. */
async function withReadSlot<T>(read: () => Promise<T>): Promise<T> {
  if (++reads > MAX_READS) await new Promise<void>((resolve) => waitingReads.push(resolve));
  try {
    return await read();
  } finally {
    reads--;
    waitingReads.shift()?.();
  }
}

function noAnswer(): never {
  throw new Error(t('The controller does not answer.', 'El controlador no responde.'));
}

/** Sends a request, and throws a message for the operator unless the runtime accepts it. */
export async function request(
  path: string,
  options: RequestInit = {},
  token = loadSetting('token'),
): Promise<Response> {
  const url = new URL(`.${path}`, location.href);
  url.searchParams.set('lang', language);
  const headers = new Headers(options.headers);
  if (token) headers.set('authorization', `Bearer ${token}`);

  const response = await fetch(url, { ...options, headers }).catch(noAnswer);
  if (response.ok) return response;
  if (response.status === 401) {
    authEvents.dispatchEvent(new Event('token'));
    throw new Error(t('Not done: this needs the token.', 'No se hizo: hace falta la clave.'));
  }
  const { error } = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(error ?? `${t('Refused', 'Rechazado')}: HTTP ${response.status}`);
}

export async function call<T>(
  method: string,
  path: string,
  body?: unknown,
  token?: string,
): Promise<T> {
  const json = { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
  const response = await request(path, { method, signal, ...(body !== undefined && json) }, token);
  return (await response.json().catch(noAnswer)) as T;
}

/** Saves a route's answer as a file. A plain link could not carry the token. */
export async function download(path: string, name: string): Promise<void> {
  const blob = await withReadSlot(async () => (await request(path)).blob().catch(noAnswer));
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export interface Fetched<T> {
  /** Null while loading and after a failure, so that old data is never taken for new. */
  readonly data: T | null;
  readonly error: string | null;
}

/** GETs `path`, and repeats every `everyMs` and whenever the language or `key` changes. */
export function useFetched<T>(path: string | null, everyMs?: number, key?: unknown): Fetched<T> {
  const [fetched, setFetched] = useState<Fetched<T> & { path?: string }>({
    data: null,
    error: null,
  });
  useEffect(() => {
    if (path === null) return;
    let timer: number | undefined;
    let wanted = true;
    const load = async (): Promise<void> => {
      const next = await withReadSlot(() => call<T>('GET', path)).then(
        (data) => ({ path, data, error: null }),
        (error: unknown) => ({ path, data: null, error: messageOf(error) }),
      );
      if (!wanted) return;
      setFetched(next);
      const againMs = next.error === null ? everyMs : 2000;
      if (againMs !== undefined) timer = window.setTimeout(() => void load(), againMs);
    };
    void load();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, everyMs, key, language]);
  return fetched.path === path ? fetched : { data: null, error: null };
}
