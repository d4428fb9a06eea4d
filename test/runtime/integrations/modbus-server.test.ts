import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  IDLE_MS,
  MAX_CLIENTS,
  ModbusServer,
} from '../../../src/runtime/integrations/modbus-server.js';
import { faultNumber } from '../../../src/runtime/integrations/register-map.js';
import { eventually } from '../../support/cutpress.js';
import { simulatedProxy } from '../../support/machine-proxy.js';

const word = (value) => value.toString(16).padStart(4, '0');
const frame = (pdu) => `12340000${word(pdu.length / 2 + 1)}07${pdu}`;
const bytes = (hex) => Buffer.from(hex, 'hex');

async function serving() {
  const fixture = simulatedProxy();
  const scanning = vi.spyOn(fixture.proxy, 'isScanning', 'get').mockReturnValue(true);
  const server = new ModbusServer(fixture.proxy, { counters: { lifetimeParts: 0x12345 } });
  const port = await server.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());

  async function client() {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await once(socket, 'connect');
    return { socket, closed };
  }
  async function ask(pdu, socket?) {
    socket ??= (await client()).socket;
    socket.write(bytes(frame(pdu)));
    const reply = (await once(socket, 'data'))[0].toString('hex');
    expect(reply).toBe(frame(reply.slice(14)));
    return reply.slice(14);
  }
  return { ...fixture, scanning, server, port, client, ask };
}

test('functions 3 and 4 give the same registers, high word first', async () => {
  const { ask } = await serving();
  expect(await ask('0300000003')).toBe('0306000100010000');
  expect(await ask('04000a0002')).toBe('040400012345');
  expect((await ask('0300000018')).slice(2)).toBe((await ask('0400000018')).slice(2));
});

test('signals show as discrete inputs and as words, and a fault by its number', async () => {
  const { ask, sim, wait, proxy } = await serving();
  // At rest the head is up (S3, bit 4) and the arm is home (S5, bit 6).
  expect(await ask('0200040003')).toBe('020105');
  expect(parseInt((await ask('0300100002')).slice(4), 16) & 0x70).toBe(0x50);
  sim.act({ type: 'stick', levels: { S4: true } });
  wait(2000);
  expect(proxy.snapshot.fault.code).toBe('s4-with-s5');
  expect(await ask('0300050001')).toBe(`0302${word(faultNumber('s4-with-s5'))}`);
});

test.each([
  ['writing a coil', '050000ff00', '8501'],
  ['writing a register', '0600000001', '8601'],
  ['writing coils', '0f000000010101', '8f01'],
  ['writing registers', '1000000001020001', '9001'],
  ['a masked write', '16000000000001', '9601'],
  ['a read with a write', '170000000100000001020001', '9701'],
  ['reading past the registers', '0300170002', '8302'],
  ['reading past the bits', '02005f0002', '8202'],
  ['reading nothing', '0400000000', '8403'],
  ['reading too much', '030000007e', '8303'],
  ['a short request', '0300', '8303'],
])('%s gets an exception', async (_, request, exception) => {
  expect(await (await serving()).ask(request)).toBe(exception);
});

test('nothing can be read once scans have stopped', async () => {
  const { ask, scanning } = await serving();
  scanning.mockReturnValue(false);
  expect([await ask('0300000001'), await ask('0200000001')]).toEqual(['8304', '8204']);
});

test('split and merged requests are each answered, in order', async () => {
  const { socket } = await (await serving()).client();
  let replies = '';
  socket.on('data', (data) => (replies += data.toString('hex')));
  const stream = bytes(frame('0300000001') + frame('0600000001') + frame('0400020001'));
  socket.write(stream.subarray(0, 27));
  await eventually(() => expect(replies).toBe(frame('03020001') + frame('8601')));
  replies = '';
  socket.write(stream.subarray(27));
  await eventually(() => expect(replies).toBe(frame('04020000')));
});

test.each(['00010001000601', '0001000000ff01', '00010000000101'])(
  'the header %s is not Modbus, and ends the connection',
  async (header) => {
    const { socket, closed } = await (await serving()).client();
    socket.resume().write(bytes(header));
    await closed;
    expect(socket.bytesRead).toBe(0);
  },
);

test('a client over the limit is turned away, until idle ones have been dropped', async () => {
  const { client, ask } = await serving();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const idle = await Promise.all(Array.from({ length: MAX_CLIENTS }, client));
  for (const { socket } of idle) await ask('0300000001', socket);
  await (
    await client()
  ).closed;
  vi.advanceTimersByTime(IDLE_MS);
  await Promise.all(idle.map(({ closed }) => closed));
  expect(await ask('0300000001')).toBe('03020001');
});

test('a client that does not read its answers is dropped', async () => {
  const { client, server, ask } = await serving();
  const { socket, closed } = await client();
  await ask('0300000001', socket);
  // Corking stands in for the kernel's buffers, which take megabytes to fill.
  for (const accepted of server.clients) accepted.cork();
  socket.write(bytes(frame('0300000018').repeat(200)));
  await closed;
  expect(server.clients.size).toBe(0);
});

test('a port in use is refused in plain words', async () => {
  const { proxy, port } = await serving();
  const second = new ModbusServer(proxy, { counters: null }).listen({ host: '127.0.0.1', port });
  await expect(second).rejects.toThrow(`Port ${port} is already in use`);
});
