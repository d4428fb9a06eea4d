/** The control word: CCON in the high byte, CPOS in the low one. Zero is disabled and halted. */
export const CONTROL = {
  enable: 0x0100,
  /** Without this bit the drive stops, and forgets its task. */
  operate: 0x0200,
  reset: 0x0800,
  direct: 0x4000,
  /** Without this bit the drive halts, and keeps its task. */
  run: 0x0001,
  start: 0x0002,
  home: 0x0004,
  clear: 0x0040,
} as const;

export const CCON = 0xff00;
/** A telegram has this many registers in each direction. */
export const REGISTERS = 4;

export interface Status {
  readonly enabled: boolean;
  readonly operating: boolean;
  readonly fault: boolean;
  readonly loadVoltage: boolean;
  readonly toolHasControl: boolean;
  readonly direct: boolean;
  readonly halted: boolean;
  readonly ack: boolean;
  readonly complete: boolean;
  readonly moving: boolean;
  readonly homed: boolean;
  /** The position is in the drive's own units. */
  readonly position: number;
}

export function fitsTelegram(position: number): boolean {
  return (position | 0) === position;
}

/** CDIR, the byte above the speed, stays 0, which selects an absolute position. */
export function encode(control: number, speedPercent: number, target: number): number[] {
  return [control, speedPercent, target >>> 16, target & 0xffff];
}

export function decode([word = 0, , high = 0, low = 0]: readonly number[]): Status {
  const scon = (bit: number): boolean => (word & (0x100 << bit)) !== 0;
  const spos = (bit: number): boolean => (word & (1 << bit)) !== 0;
  return {
    enabled: scon(0),
    operating: scon(1),
    fault: scon(3),
    loadVoltage: scon(4),
    toolHasControl: scon(5),
    direct: scon(6),
    halted: !spos(0),
    ack: spos(1),
    complete: spos(2),
    moving: spos(4),
    homed: spos(7),
    position: (high << 16) | low,
  };
}
