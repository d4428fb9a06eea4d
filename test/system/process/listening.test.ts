import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, startCutpress } from '../../support/cutpress.js';
import { wiredCutter } from '../../support/wired.js';

async function takenPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { port: server.address().port, free: () => server.close() };
}

test('with both its ports taken it controls the machine, warns, and listens once they are free', async () => {
  const [http, modbus] = [await takenPort(), await takenPort()];
  const { file, set, on } = await wiredCutter({ modbusServer: { port: modbus.port } });
  const cutpress = await startCutpress(['run', file, '--port', String(http.port)]);
  const logged = (name) => cutpress.log.filter(({ event }) => event === name);
  expect(cutpress.url).toBeNull();
  let polls = 0;
  await eventually(() => (set({ Start: ++polls % 40 >= 20 }), expect(on()).toBe('Y1 Lamp')));

  http.free();
  const url = `http://127.0.0.1:${http.port}`;
  await eventually(() => expect(logged('listening')).toMatchObject([{ url }]));
  const warnings = async () =>
    (await (await fetch(`${url}/status?lang=es`)).json()).warnings.filter(({ code }) =>
      code.endsWith('-not-listening'),
    );
  expect(await warnings()).toEqual([
    {
      code: 'modbus-not-listening',
      message: expect.stringContaining(`El puerto ${modbus.port} ya está en uso`),
    },
  ]);

  modbus.free();
  await eventually(() => expect(logged('modbus')).toMatchObject([{ port: modbus.port }]));
  expect(await warnings()).toEqual([]);
  // One line each, however many tries it took.
  expect(logged('warning').filter(({ msg }) => msg.includes('not listening'))).toHaveLength(2);
  expect(on()).toBe('Y1 Lamp');
  expect(await cutpress.stop()).toBe(0);
});
