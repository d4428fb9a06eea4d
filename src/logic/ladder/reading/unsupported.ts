// What an S7-200 has and cutpress leaves out, and what to do about each.
import type { SourceFile } from '../../../model/program.js';
import { quoted } from './problems.js';

interface Missing {
  readonly what: string;
  readonly instead: string;
  readonly instructions?: RegExp;
  readonly operands?: RegExp;
}

export const NO_INTERRUPTS = 'Move its networks to the main block, behind an edge (EU) or a timer';

const MISSING: readonly Missing[] = [
  {
    what: 'interrupts are',
    instead: 'Do that work in the main block, behind an edge (EU) or a timer',
    instructions: /^(ATCH|DTCH|ENI|DISI|C?RETI|CEVNT)$/,
    operands: /^SMB3[45]$/,
  },
  {
    what: 'high-speed counters are',
    instead:
      'CTU counts pulses that outlast the debounce time and a scan. Faster ones need a counter module',
    instructions: /^(HDEF|HSC)$/,
    operands: /^(H[CZ]\d+|SM[BWD]?(3[6-9]|[45]\d|6[0-5]|1(3[6-9]|[45]\d|6[0-5]))(\.\d)?)$/,
  },
  {
    what: 'pulse outputs are',
    instead: 'Use a drive that makes its own pulses, or two timers for a slow one',
    instructions: /^PLS$/,
    operands: /^SM[BWD]?(6[6-9]|7\d|8[0-5]|1(6[6-9]|7\d|8[0-5]))(\.\d)?$/,
  },
  {
    what: 'pointers are',
    instead: 'Name the address itself, in one network for each case',
    operands: /^[&*]/,
  },
  {
    what: 'trigonometry is',
    instead: 'Put the values that you need in the data block',
    instructions: /^(SIN|COS|TAN)$/,
  },
  {
    what: 'analogue I/O is',
    instead: 'Use a switch or a limit relay on a digital input, and a relay on a digital output',
    instructions: /^PID$/,
    operands: /^A[IQEA]W\d+$/,
  },
  {
    what: 'communications are',
    instead: "Remove it: cutpress's own Modbus server, MQTT and HTTP tell others about the machine",
    instructions: /^(XMT|RCV|NET[RW]|[GS]PA|GET|PUT|[GS]IP|T(CON|DCON|SEND|RECV))$/,
    operands: /^(SM[BWD]?([23]|1?30|1?8[6-9]|1?9[0-4])(\.\d)?|(MBUS|USS|ETH\d|AXIS\d)_\w+)$/,
  },
  {
    what: 'the calendar clock is',
    instead: 'Use timers: the records already have the date and time',
    instructions: /^(TOD[RW]X?|[BC]ITIM)$/,
  },
  {
    what: 'converting and comparing text are',
    instead: 'Remove it, with the display that it was for: the operator page takes its place',
    instructions: /^([IDR]T[AS]|ST[IDR]|ATH|HTA|(LD|[AUO])S(=|<>).*)$/,
  },
  {
    what: 'tables are',
    instead: 'Use BMW to move words along, or SHRB for bits',
    instructions: /^(ATT|[FL]IFO|FND.*)$/,
  },
  {
    what: 'copying from deep in the stack is',
    instead: 'Use LPS and LRD, or keep the value in an M bit',
    instructions: /^LDS$/,
  },
];

/** If an S7-200 has this instruction or operand and cutpress does not, says so and what to do. */
export function unsupported(kind: 'instructions' | 'operands', text: string): string | undefined {
  const missing = MISSING.find((one) => one[kind]?.test(text.toUpperCase()));
  return (
    missing && `${quoted(text)} is not supported, as ${missing.what} left out. ${missing.instead}`
  );
}

export const NOT_S7_200 =
  'this is a listing for an S7-300 or S7-400, whose instructions differ, and cutpress runs only S7-200 programs. Describe the machine instead ("cutpress init" lists examples), or write the program anew for an S7-200';

/** An S7-300's blocks, times and accumulator, and its way to write an operand, as in `A I 0.0;`. */
const OF_S7_300 =
  /^(?:FUNCTION(?:_BLOCK)?\s+(?:F[BC]|")|L\s+S5T#|[AOU]N?\s+(?:[IE]\s+\d+\.\d|DB\d+\.DBX|[^;/]+;))/i;
/** A network of an S7-200 begins with a load, which an S7-300 does not have. */
const LOAD = /^LD/i;

/** The first line that shows a listing to be for an S7-300, or null if it is not. */
export function lineOfS7300({ source }: SourceFile): number | null {
  const lines = source.split('\n').map((line) => line.trim());
  const at = lines.findIndex((line) => OF_S7_300.test(line));
  return at < 0 || lines.some((line) => LOAD.test(line)) ? null : at + 1;
}
