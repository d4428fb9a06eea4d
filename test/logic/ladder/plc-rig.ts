import { ScanClock } from '../../../src/model/timer.js';
import { Data } from '../../../src/logic/ladder/data.js';
import { LazyMemory } from '../../../src/verify/plc/memory.js';
import { parseLadder } from '../../../src/logic/ladder/parse.js';
import { Plc } from '../../../src/logic/ladder/plc.js';
import type { Ladder } from '../../../src/logic/ladder/syntax.js';

/** In these tests a semicolon ends a line. */
export const parse = (text: string) =>
  parseLadder([{ file: 'x.awl', source: text.replaceAll(';', '\n') }]);

export const subroutine = (number: number, body: string) =>
  `SUBROUTINE_BLOCK SBR_${number}:SBR${number};${body};END_SUBROUTINE_BLOCK`;

/** A PLC with I0.0 to I0.2 and VW100 wired to ports. */
export function rig(program: string | Ladder, { clock = new ScanClock(), isLazy = false } = {}) {
  const ladder = typeof program === 'string' ? parse(program) : program;
  const data = isLazy ? new Data(ladder, LazyMemory) : undefined;
  const field = { inputs: '', word: 0, reads: [] as string[] };
  const port = <Value>(address: string, value: () => Value) =>
    [
      address,
      () => {
        field.reads.push(address);
        return value();
      },
    ] as const;
  const plc = new Plc(
    ladder,
    {
      bits: Object.fromEntries(
        [0, 1, 2].map((n) => port(`I0.${n}`, () => field.inputs[n] === '1')),
      ),
      words: Object.fromEntries([port('VW100', () => field.word)]),
    },
    { data },
  );
  /** `inputs` begins with I0.0. Returns Q0.0. */
  const scan = (inputs = '', nowMs = clock.nowMs) => {
    field.inputs = inputs;
    field.reads = [];
    clock.nowMs = nowMs;
    plc.scan(clock);
    return read('Q0.0');
  };
  const read = (address: string) => plc.reader(address)();
  return { plc, field, scan, read };
}

/** Q0.0 after each scan. A scan is its inputs, with `@ms` where the time moves on. */
export function trace(text: string, scans: string): string {
  const { scan } = rig(text);
  const outputs = scans.split(' ').map((each) => {
    const [inputs, ms] = each.split('@');
    return scan(inputs, ms === undefined ? undefined : Number(ms));
  });
  return outputs.join('');
}
