import { LINK_LOST } from '../../src/sim/actions.js';
import { Simulator } from '../../src/sim/simulator.js';
import { ioContract } from './contract.js';
import { ioFor, machine, programWith, startRack } from './rig.js';

ioContract('The simulator', async () => {
  const io = new Simulator(machine, programWith(), null);
  return {
    io,
    setInputs: (bits) => io.act({ type: 'set', levels: machine.inputs.levels(bits) }, null),
    outputs: () => io.terminals,
    cut: () => io.act({ type: 'inject', fault: LINK_LOST }, null),
    restore: () => io.act({ type: 'clear', fault: LINK_LOST }, null),
  };
});

ioContract('Modbus TCP', async () => {
  const rack = await startRack();
  rack.coils = [true, true, true, false];
  return {
    io: ioFor({ rack }),
    setInputs: (bits) => (rack.inputs = Object.values(machine.inputs.levels(bits))),
    outputs: () => rack.coils.reduce((bits, on, i) => bits | (Number(on) << i), 0),
    cut: () => rack.stop(),
    restore: () => rack.start(),
  };
});
