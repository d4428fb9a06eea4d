import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import type { MqttConfig } from '../../config/config.js';
import { codeOf, reasonOf } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import { readTextFile } from '../../config/files/text-file.js';
import type { Records } from '../records/records.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';

const FORMAT_VERSION = 1;
const STATUS_GAP_MS = 500;
/** A number may change in every scan, so by itself it causes a status only this often. */
const VALUES_GAP_MS = 5000;
const CYCLES_GAP_MS = 200;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;

/** The Spanish for each return code of the broker's CONNACK. */
const REFUSALS: Partial<Record<number, string>> = {
  1: 'no admite esta versión del protocolo',
  2: 'no admite el identificador de cliente',
  3: 'no está disponible',
  4: 'el usuario o la contraseña están mal',
  5: 'no hay autorización',
};
/** The Spanish for the library's own errors, by the start of their messages. */
const LIBRARY_ERRORS = [
  ['connack timeout', 'no respondió a tiempo al conectar'],
  ['Keepalive timeout', 'dejó de responder'],
  ['Malformed Packet', 'su respuesta no se entiende como MQTT'],
] as const;
/** The most cycles that are in memory, awaiting acknowledgement, at once. */
export const PAGE = 20;

/** Why the connection was lost. Null if the error has neither message nor code. */
function whyLost(error: Error): Text | null {
  const en = error.message || codeOf(error);
  if (!en) return null;
  const { code } = error as { code?: unknown };
  if (typeof code === 'number' && en.startsWith('Connection refused')) {
    return text(en, `rechazó la conexión: ${REFUSALS[code] ?? `código ${code}`}`);
  }
  const [, es = reasonOf(error).es] = LIBRARY_ERRORS.find(([start]) => en.startsWith(start)) ?? [];
  return text(en, es);
}

function defaultTopic({ machine, config }: MachineProxy): string {
  const computer = hostname().replace(/[^\w-]/g, '-');
  return `cutpress/${computer}/${machine.name}${config.wiring ? '' : '-simulated'}`;
}

/**
 * Publishes the machine's status and cycles, and subscribes to nothing. Each connection gets a new
 * client, so that nothing queues in memory during an outage: the store is the queue.
 */
export class MqttPublisher {
  private readonly topic: string;
  private readonly options: IClientOptions;
  private client: MqttClient | undefined;
  private retry: NodeJS.Timeout | undefined;
  private retryMs = FIRST_RETRY_MS;
  private closed = false;

  constructor(
    private readonly proxy: MachineProxy,
    private readonly records: Records,
    private readonly config: MqttConfig,
  ) {
    const { topic = defaultTopic(proxy), username, password, caFile } = config;
    this.topic = topic;
    this.options = {
      // The id is fixed, so an old connection's will cannot arrive after a new one's "online".
      clientId: `cutpress${createHash('sha256').update(topic).digest('hex').slice(0, 15)}`,
      will: { topic: `${topic}/availability`, payload: 'offline', qos: 1, retain: true },
      keepalive: 10,
      connectTimeout: 10_000,
      reconnectPeriod: 0,
      ...(username !== undefined && { username }),
      ...(password !== undefined && { password }),
      ...(caFile !== null && { ca: readTextFile(caFile) }),
    };
    proxy.once('status', () => this.connect());
  }

  /**
   * Closes with no DISCONNECT, so that the broker publishes the will and exit waits for nothing.
   */
  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
    this.client?.end(true);
  }

  private connect(): void {
    let why = text('the connection was closed', 'se cerró la conexión');
    try {
      this.client = connect(this.config.url, { ...this.options });
    } catch (error) {
      this.lost(reasonOf(error));
      return;
    }
    const { client } = this;
    client.on('error', (error) => {
      why = whyLost(error) ?? why;
      client.stream.destroy();
    });
    client.once('connect', () => this.publishOn(client));
    client.once('close', () => {
      client.end(true);
      this.lost(why);
    });
  }

  private lost(why: Text): void {
    if (this.closed) return;
    // The URL is safe to show, because the configuration refuses one that holds credentials.
    const { url } = this.config;
    this.proxy.warn(
      'mqtt',
      text(
        `No connection to the MQTT broker at ${url} (${why.en}). Stored cycles will be sent when it is back.`,
        `Sin conexión con el bróker MQTT en ${url} (${why.es}). Los ciclos guardados se enviarán cuando vuelva.`,
      ),
    );
    this.retry = setTimeout(() => this.connect(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS);
  }

  private publishOn(client: MqttClient): void {
    const { proxy, records, topic } = this;
    const publish = (leaf: string, payload: string, retain: boolean): Promise<unknown> =>
      client.publishAsync(`${topic}/${leaf}`, payload, { qos: 1, retain });
    const json = (body: object): string =>
      JSON.stringify({
        version: FORMAT_VERSION,
        machine: proxy.machine.name,
        simulated: !proxy.config.wiring,
        ...body,
      });

    const sendCycles = throttled(CYCLES_GAP_MS, () =>
      sendStoredCycles(records, topic, (cycle) => publish('cycles', json(cycle), false)),
    );
    let sent = { atMs: 0, values: '' };
    const valuesNow = (): string => JSON.stringify(proxy.snapshot?.values);
    const sendStatus = throttled(STATUS_GAP_MS, async () => {
      const { snapshot } = proxy;
      sent = { atMs: performance.now(), values: valuesNow() };
      if (snapshot) await publish('status', json(proxy.status('en', snapshot)), true);
    });
    const onStatus = (changed: boolean): void => {
      const isDue = performance.now() - sent.atMs >= VALUES_GAP_MS;
      if (changed || (isDue && valuesNow() !== sent.values)) sendStatus();
    };

    proxy.warn('mqtt', null);
    proxy.on('status', onStatus);
    records.on('stored', sendCycles);
    client.once('close', () => {
      proxy.off('status', onStatus);
      records.off('stored', sendCycles);
    });

    client.publish(`${topic}/availability`, 'online', { qos: 1, retain: true }, (error) => {
      if (!error) this.retryMs = FIRST_RETRY_MS;
    });
    sendStatus();
    sendCycles();
  }
}

/**
 * Sends each stored cycle that `topic` has not had, oldest first. `send` resolves on the broker's
 * acknowledgement, and only then does the saved cursor move, so a cycle may repeat but is not missed.
 */
export async function sendStoredCycles(
  records: Records,
  topic: string,
  send: (cycle: object) => Promise<unknown>,
): Promise<void> {
  const key = `mqttCursor:${topic}`;
  const store = await records.ask('storeId');
  let cursor = Number((await records.ask('getValue', key)) ?? 0);
  for (;;) {
    const page = await records.ask('cyclesAfter', cursor, PAGE);
    const last = page.at(-1);
    if (!last) return;
    await Promise.all(
      page.map((cycle) =>
        send({ ...cycle, id: `${store}:${cycle.id}`, time: new Date(cycle.time).toISOString() }),
      ),
    );
    cursor = last.id;
    await records.ask('putValue', key, cursor);
  }
}

/**
 * Runs `task` when called, one run at a time and `gapMs` apart. Calls in between share one more run.
 * A run that fails is not repeated before the next call.
 */
function throttled(gapMs: number, task: () => Promise<void>): () => void {
  let wanted = false;
  let running = false;

  async function run(): Promise<void> {
    running = true;
    while (wanted) {
      wanted = false;
      // A lost broker and a failing store each raise a warning of their own.
      await task().catch(() => undefined);
      await sleep(gapMs, undefined, { ref: false });
    }
    running = false;
  }

  return () => {
    wanted = true;
    if (!running) void run();
  };
}
