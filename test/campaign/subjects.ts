import type { Values } from '../../src/model/fields.js';
import { CutterRules } from './cutter-rules.js';
import { PressRules } from './press-rules.js';
import type { Random } from './random.js';
import type { Levels, Rules } from './rules.js';

export type Mode = 'Auto' | 'Manual' | 'Inch' | 'Setup';

/** What the campaign needs to know of a machine. */
export interface Subject {
  readonly machine: string;
  /** A described machine runs a program that may trip the gate. */
  readonly isWrongProgram?: boolean;
  readonly readyButton?: string;
  /** For a described machine, the keys of its configuration that say what it is. */
  readonly described?: object;
  readonly settings?: Values;
  /** The scans that the machine runs at besides the default, as `[period, weight]`. */
  readonly longScansMs: readonly (readonly [number, number])[];
  readonly rules: () => Rules;
  readonly job: (random: Random) => Values;
  /** What the operator loads: plenty, or so little that it runs out. A described plant has no stock. */
  readonly stock?: { readonly full: Values; readonly low: (random: Random) => Values };
  /** The input that selects each mode other than Auto. */
  readonly selectors: Partial<Record<Mode, string>>;
  /** The switches as a sensible operator leaves them. */
  readonly panel: (mode: Mode) => Levels;
  /** The buttons that start the machine in that mode, in their order. */
  readonly startButtons: (mode: Mode) => readonly string[];
  /** Whether the start buttons must be kept down for the machine to go on. */
  readonly isHeld: (mode: Mode) => boolean;
  /** The levels that acknowledge a fault, once the panel is put back as `panel` has it. */
  readonly acknowledge: Levels;
  /** The machine is in motion while any of these outputs is on. */
  readonly motion: readonly string[];
  /** The name of the plant's count of good parts. If it has none, the controller's count is used. */
  readonly parts: string;
  /** The outputs whose valve or contactor can stick. */
  readonly valves: readonly string[];
  readonly acceptedCauses: {
    readonly damage: readonly AcceptedCause[];
    readonly secondHit?: readonly AcceptedCause[];
  };
}

/** Failures that together do damage which no output can prevent, up to `forMs` after they end. */
export interface AcceptedCause {
  readonly name: string;
  readonly causes: readonly RegExp[];
  readonly forMs: number;
}

const acceptedCause = (name: string, forMs: number, ...causes: RegExp[]) => ({
  name,
  forMs,
  causes,
});

/** A part stays in the die until the next round, and so does whatever let it be missed. */
const partLeft = (how: string, cause: RegExp) =>
  acceptedCause(
    `a part left in the die, ${how}`,
    0,
    /^stuck-part/,
    RegExp(`^since it stuck: ${cause.source.slice(1)}`),
  );

export const batch = (random: Random) => random.chance(0.3) && { batch: random.between(1, 12) };

const cutter: Subject = {
  machine: 'cutter',
  longScansMs: [
    [5, 2],
    [10, 6],
    [20, 11],
    [50, 30],
  ],
  rules: () => new CutterRules(),
  job: (random) => ({
    sheetMm: random.between(300, 840),
    thicknessMm: random.pick([0.5, 1, 2, 3]),
    ...batch(random),
  }),
  stock: { full: { sheets: 50 }, low: (random) => ({ sheets: random.between(0, 3) }) },
  selectors: { Manual: 'SelManual' },
  panel: (mode) => ({ Stop: false, GuardOpen: false, SelManual: mode === 'Manual' }),
  startButtons: () => ['Start'],
  isHeld: () => false,
  acknowledge: { Stop: true },
  motion: ['Lamp'],
  parts: 'discs',
  valves: ['Y1', 'Y2', 'Y3', 'Y4', 'Y5'],
  acceptedCauses: {
    damage: [
      acceptedCause('Y3 stuck on', 1000, /^Y3 on/),
      acceptedCause('Y1 stuck on, and S3 false too', 1000, /^Y1 on/, /^S3 (on|chattering)/),
    ],
  },
};

const press = (model: string, longScansMs: Subject['longScansMs']): Subject => ({
  machine: 'press',
  settings: { model },
  longScansMs,
  rules: () => new PressRules(),
  job: (random) => ({
    ...(random.chance(0.5)
      ? { runTime: 1000 * random.between(6, 120) }
      : { strokes: random.between(1, 60) }),
    thicknessMm: random.pick([0.5, 1]),
    ...batch(random),
  }),
  stock: { full: { stripM: 100 }, low: (random) => ({ stripM: random.between(0, 10) / 100 }) },
  selectors: { Manual: 'SelManual', Inch: 'SelInch' },
  panel: (mode) => ({
    Power: true,
    EStop: false,
    GuardOpen: false,
    SelManual: mode === 'Manual',
    SelAuto: mode === 'Auto',
    SelInch: mode === 'Inch',
  }),
  startButtons: (mode) =>
    mode === 'Auto' ? ['AutoArm', 'AutoStart'] : ['ManualClutch', 'SecondHand'],
  isHeld: (mode) => mode !== 'Auto',
  acknowledge: { SelManual: false, SelAuto: false, SelInch: false },
  motion: ['Clutch'],
  parts: 'washers',
  valves: ['Clutch', 'Brake'],
  acceptedCauses: {
    damage: [
      acceptedCause('link-lost', 50, /^link-lost/),
      acceptedCause('a stuck contactor', 50, /^(welded-contactor|Clutch on|Brake on)/),
      partLeft('and nothing watching', /^(no PartOut|not in Auto)/),
      partLeft('and a reset', /^die not cleared/),
      partLeft('and a false sensor', /^(PartOut|TopCam|stuck-cam)/),
      partLeft(
        'and a press that cannot stop',
        /^(worn-brake|welded|Clutch on|Brake off|Power off|stall|restart|slow link)/,
      ),
    ],
    secondHit: [
      acceptedCause('a stuck contactor', 1000, /^(welded-contactor|Clutch on|Brake off)/),
      acceptedCause('a stall', 1000, /^stall/),
      ...(model === 'eccentric'
        ? [
            acceptedCause('no brake at 215 rpm', 1000, /^(worn-brake|Power off)/),
            acceptedCause('a slow link at 215 rpm', 1000, /^slow link/),
          ]
        : []),
    ],
  },
});

/** The built-in machines, as `[subject, weight]`. */
export const SUBJECTS = [
  [cutter, 10],
  [
    press('washer', [
      [5, 2],
      [10, 7],
      [20, 30],
    ]),
    7,
  ],
  [
    press('eccentric', [
      [5, 2],
      [10, 5],
    ]),
    1,
  ],
] as const;
