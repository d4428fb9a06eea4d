import { ZERO } from '../syntax.js';
import type { TimerKind } from '../timer-box.js';
import { risingEdge } from './contacts.js';
import { coil, type InstructionSpec, type InstructionSpecs } from './spec.js';
import { COUNTER, TIME, TIMER, value } from './slots.js';

function timer(kind: TimerKind): InstructionSpec {
  const spec = coil(kind, [TIMER, TIME], (site) => {
    const { operands, data, cpu } = site;
    const box = data.timer(operands[0]);
    const preset = data.presetReader(box, operands[1]);
    box.kind = kind;
    box.mayBeSkipped ||= !site.alwaysRuns(operands[0]);
    return (stack) => {
      if (kind === 'TOF' && cpu.isSegmentInactive && cpu.clearsOffDelays) box.reset();
      box.run(stack & 1, preset, data.clock);
      return stack;
    };
  });
  return { ...spec, shape: 'box', pins: ['IN'], actsUnpowered: true };
}

function counter(kind: 'CTU' | 'CTD' | 'CTUD', pins: readonly string[]): InstructionSpec {
  const spec = coil(kind, [COUNTER, value('word', 'PV')], ({ operands: [own, preset], data }) => {
    const isDone =
      kind === 'CTD'
        ? data.comparisonReader('=', own, ZERO)
        : data.comparisonReader('>=', own, preset);
    const reset = data.mover(kind === 'CTD' ? preset : ZERO, own);
    const count = data.counter(own, kind === 'CTU');
    const writeBit = data.bitWriter(own);
    const second = risingEdge(data);
    const third = kind === 'CTUD' ? risingEdge(data) : () => 0;
    return (stack) => {
      const pulse = second((stack >> 1) & 1);
      const by = kind === 'CTU' ? pulse : third((stack >> 2) & 1) - pulse;
      if (stack & 1) reset();
      else if (by !== 0 && !(kind === 'CTD' && isDone())) count(by);
      writeBit(stack & 1 ? 0 : isDone());
      return stack;
    };
  });
  return { ...spec, shape: 'box', pins, needs: pins.length, actsUnpowered: true };
}

export const TIMERS_AND_COUNTERS: InstructionSpecs = {
  TON: timer('TON'),
  TOF: timer('TOF'),
  TONR: timer('TONR'),
  CTU: { ...counter('CTU', ['CU', 'R']), german: 'ZV' },
  CTD: { ...counter('CTD', ['CD', 'LD']), german: 'ZR' },
  CTUD: { ...counter('CTUD', ['CU', 'CD', 'R']), german: 'ZVR' },
};
