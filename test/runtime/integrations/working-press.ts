import { once } from 'node:events';
import { createServer } from 'node:net';
import { configFile, startCutpress } from '../../support/cutpress.js';

export const pressConfig = (sections = {}) =>
  configFile({
    machine: 'press',
    settings: { model: 'eccentric' },
    timers: { T37: '100ms' },
    job: { runTime: '10min' },
    http: { port: 0 },
    ...sections,
  });

/** A simulated press that its simulated operator keeps making cycles. */
export async function workingPress(config = pressConfig()) {
  const press = await startCutpress(['run', config, '--simulate']);
  await press.call('POST', '/sim/operator/on');
  return press;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
