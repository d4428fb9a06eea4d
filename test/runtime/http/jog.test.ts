import { expect, test } from 'vitest';
import { simulatedServer } from '../../support/machine-proxy.js';

const FEEDER = {
  name: 'feeder',
  inputs: { Key: 'setup' },
  cylinders: { A: { travel: '400ms' } },
  outputs: { Belt: { while: 'ready' } },
  cycle: 'A+ A-',
};

test('POST /commands/jog selects, in setup alone, and starts nothing', async () => {
  const { call, sim, wait } = await simulatedServer({ machine: FEEDER });
  const select = (move, query = '') => call('POST', `/commands/jog${query}`, { move });
  expect(await select('A+', '?lang=es')).toEqual({
    code: 409,
    body: { error: 'No se eligió: gire primero la llave de ajuste.' },
  });
  sim.act({ type: 'set', levels: { Key: true } });
  wait(100);
  expect(await select('a−')).toMatchObject({ code: 200, body: { jog: 'A-', state: 'idle' } });
  expect(await select('Belt')).toMatchObject({
    code: 422,
    body: { error: expect.stringContaining('A+, A-') },
  });
  expect(await select(null)).toMatchObject({ code: 200, body: { jog: null } });
  sim.act({ type: 'set', levels: { Stop: true } });
  expect((await select('A+')).body.error).toContain('release every stop');
  const builtIn = await simulatedServer();
  expect((await builtIn.call('POST', '/commands/jog', { move: 'A+' })).body.error).toContain(
    'cannot be jogged',
  );
});
