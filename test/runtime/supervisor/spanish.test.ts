import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dataFilesOf } from '../../../src/runtime/app/services.js';
import { reasonOf } from '../../../src/model/errors.js';
import { text } from '../../../src/model/text.js';
import { SCANS_PER_SEGMENT } from '../../../src/scan/recorder/recording.js';
import { MqttPublisher } from '../../../src/runtime/integrations/mqtt.js';
import { RetainStore } from '../../../src/runtime/records/retain-store.js';
import { WorkerClient } from '../../../src/runtime/records/store-client.js';
import { keepListening, ListenError } from '../../../src/runtime/supervisor/listening.js';
import { Recordings } from '../../../src/runtime/supervisor/recordings.js';
import { scratch } from '../../support/cutpress.js';
import { simulatedRecords, cycleAt } from '../../support/records.js';
import { expectSpanish, warningOf } from '../../support/spanish.js';
import { simulatedServer, simulatedProxy } from '../../support/machine-proxy.js';

const failure = (code) => Object.assign(new Error('something went wrong'), { code });
const sql = (statements) => (file) => new Database(file).exec(statements).close();

test.each([
  ['SQLITE_IOERR_FSYNC', 'error de lectura o escritura en el disco [SQLITE_IOERR_FSYNC]'],
  ['EUNHEARD', 'error del sistema [EUNHEARD]'],
  [undefined, 'error inesperado'],
])('an error with the code %s keeps its sentence in English alone', (code, es) => {
  expect(reasonOf(failure(code))).toEqual({ en: 'something went wrong', es });
});

test.each([
  ['no se puede abrir la base de datos [SQLITE_CANTOPEN', (file) => mkdirSync(file)],
  ['no es un archivo de cutpress', sql('CREATE TABLE theirs (x)')],
  ['(99 > ', sql('PRAGMA user_version = 99')],
])('the store: %s', async (words, spoil) => {
  const { proxy } = simulatedProxy();
  const file = join(scratch(), 'test.db');
  spoil(file);
  await simulatedRecords(proxy, file);
  expectSpanish(warningOf(proxy, 'records-failed'), words);
});

test('a store that has lost a table', async () => {
  const { proxy } = simulatedProxy();
  const file = join(scratch(), 'test.db');
  const records = await simulatedRecords(proxy, file);
  sql('DROP TABLE cycles')(file);
  records.enter(cycleAt(Date.now()));
  await records.flush();
  expectSpanish(warningOf(proxy, 'records-failed'), 'no admite la consulta [SQLITE_ERROR]');
});

test.each([
  ['código de salida 3', 'process.exit(3)'],
  ['error inesperado', 'throw new Error("something went wrong")'],
])("the store's thread: %s", async (words, script) => {
  const { proxy } = simulatedProxy();
  const file = join(scratch(), 'test.db');
  await simulatedRecords(
    proxy,
    file,
    new WorkerClient(file, new URL(`data:text/javascript,${script}`)),
  );
  expectSpanish(warningOf(proxy, 'records-failed'), words);
});

test.each([
  ['state-lost', 'no es JSON válido', (file) => writeFileSync(file, '{"version"')],
  ['state-lost', 'valor inesperado en "version"', (file) => writeFileSync(file, '{}')],
  ['state-lost', 'es una carpeta y no un archivo [EISDIR]', (file) => mkdirSync(file)],
  ['state-failed', '[EISDIR]: ', (file) => mkdirSync(`${file}.new`)],
])('%s: %s', async (code, words, spoil) => {
  const { proxy, wait } = simulatedProxy();
  const files = dataFilesOf(proxy.config, scratch());
  const records = await simulatedRecords(proxy, files.store);
  spoil(files.state);
  const retainStore = new RetainStore(proxy, records, files, pino({ enabled: false }));
  await retainStore.restore(false);
  wait(10);
  await retainStore.close();
  expectSpanish(warningOf(proxy, code), words);
});

test("the simulator's cut link, and its recording that cannot be saved", async () => {
  const { proxy, sim, wait } = simulatedProxy();
  const folder = join(scratch(), 'recordings');
  writeFileSync(folder, '');
  const recordings = new Recordings(proxy, folder);
  // Wait until the trace buffer has a segment with a starting state.
  wait(SCANS_PER_SEGMENT * proxy.config.program.scanMs);
  sim.act({ type: 'inject', fault: 'link-lost' });
  wait(100);
  await recordings.close();
  expect(proxy.snapshot.fault.cause).toEqual({
    en: 'Device "simulator" does not answer (link cut).',
    es: 'El dispositivo "simulador" no responde (enlace cortado).',
  });
  expectSpanish(warningOf(proxy, 'recording-failed'), 'un archivo con ese nombre [EEXIST]');
});

const SETTINGS = { host: 'http.host', port: 'http.port' };

test.each([
  [
    'esa dirección no es de este equipo [EADDRNOTAVAIL]',
    new ListenError(failure('EADDRNOTAVAIL'), { host: '127.0.0.1', port: 80 }, SETTINGS),
  ],
  ['demasiados archivos abiertos [EMFILE]', failure('EMFILE')],
])('a server that cannot listen: %s', async (words, error) => {
  const { proxy } = simulatedProxy(undefined, { wiring: {} });
  const listener = { code: 'deaf', name: text('It', 'Eso'), listen: () => Promise.reject(error) };
  await (await keepListening(proxy, listener)).close();
  expectSpanish(warningOf(proxy, 'deaf'), words, ['http', 'host']);
});

test.each([
  ['conexión rechazada [ECONNREFUSED]', null],
  ['se cerró la conexión', []],
  ['el usuario o la contraseña están mal', [0x20, 2, 0, 4]],
  ['no hay autorización', [0x20, 2, 0, 5]],
  ['no se entiende como MQTT', [0x2f, 2, 0, 0]],
])('the MQTT broker: %s', async (words, reply) => {
  const broker = createServer((socket) => {
    socket.on('error', () => undefined).once('data', () => socket.end(Buffer.from(reply)));
  }).listen(0, '127.0.0.1');
  await once(broker, 'listening');
  const url = `mqtt://127.0.0.1:${broker.address().port}`;
  if (!reply) broker.close();
  const { proxy, wait } = simulatedProxy();
  const publisher = new MqttPublisher(proxy, null, { url, caFile: null });
  onTestFinished(() => (broker.close(), publisher.close()));
  wait(10);
  await vi.waitUntil(() => warningOf(proxy, 'mqtt'), { timeout: 20_000, interval: 5 });
  expectSpanish(warningOf(proxy, 'mqtt'), words);
});

test('a request that fails in a way that nobody foresaw', async () => {
  const { app, call } = await simulatedServer();
  app.get('/broken', () => Promise.reject(failure('EIO')));
  expect((await call('GET', '/broken')).body.error).toBe('something went wrong');
  expect((await call('GET', '/broken?lang=es')).body.error).toBe(
    'La petición falló: error de lectura o escritura [EIO]',
  );
});
