import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRAKE, eventually, faulted, LAMP, openRack, scanUntil } from '../../io/rig.js';

test('200 reconnections leave no descriptor or timer behind', async () => {
  const { rack, io } = await openRack();
  const held = () => readdirSync('/dev/fd').length;
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const [heldBefore, timersBefore] = [held(), timers()];
  for (let i = 0; i < 200; i++) {
    // modbus-serial does not close the socket by itself when the driver gives up on a connection.
    if (i % 2) rack.reset();
    else rack.loseCoils();
    io.write(BRAKE | LAMP);
    await faulted(io);
    await scanUntil(io, ({ fault }) => !fault);
  }
  await eventually(() => expect(rack.sockets.size).toBe(1));
  expect(held()).toBeLessThanOrEqual(heldBefore);
  expect(timers()).toBeLessThan(timersBefore + 5);
});
