import type { Scan } from '../../model/scan.js';
import {
  OutputSet,
  RUNTIME_OUTPUTS,
  SignalSet,
  type InputSpec,
  type Levels,
  type OutputSpec,
} from '../../model/signals.js';
import { text } from '../../model/text.js';
import type { Job } from './job.js';
import type { Settings, TIMERS } from './settings.js';

export const INPUTS = {
  Start: {
    address: 'I0.0',
    about: text('green start button', 'pulsador verde de marcha'),
    panel: 'button',
    starts: true,
  },
  Stop: {
    address: 'I0.1',
    about: text('red latching stop button', 'seta roja de parada'),
    panel: 'switch',
    stopsWhen: true,
  },
  S1: { address: 'I0.2', about: text('sheets are on the stack', 'hay láminas en la pila') },
  S2: {
    address: 'I0.3',
    about: text('cylinder 1 is pushing on the sheet', 'el cilindro 1 presiona la lámina'),
  },
  S3: { address: 'I0.4', about: text('cylinder 1 is up', 'el cilindro 1 está arriba') },
  S4: { address: 'I0.5', about: text('the arm is out', 'el brazo está afuera') },
  S5: { address: 'I0.6', about: text('the arm is home', 'el brazo está en reposo') },
  SelManual: {
    address: 'I0.7',
    about: text('selector in Manual (step by step)', 'selector en Manual (paso a paso)'),
    panel: 'switch',
    selects: true,
    stopsWhen: true,
    optional: true,
  },
  GuardOpen: {
    address: 'I1.0',
    about: text('the guard is open', 'el resguardo está abierto'),
    panel: 'switch',
    stopsWhen: true,
    optional: true,
  },
  Centred: {
    address: 'I1.1',
    about: text('the carriages are in position', 'los carros están en posición'),
    stopsWhen: false,
    optional: true,
  },
  Vacuum: {
    address: 'I1.2',
    about: text('the cups hold a sheet', 'las ventosas sujetan una lámina'),
    optional: true,
  },
} as const satisfies Record<string, InputSpec>;

// The design's addresses put Y5 before Y3 and Y4.
const OUTPUTS = {
  Y1: { address: 'Q0.0', needs: 'Lamp', about: text('lower the head', 'bajar el cabezal') },
  Y2: {
    address: 'Q0.1',
    needs: 'Lamp',
    about: text('lower the suction cups', 'bajar las ventosas'),
  },
  Y5: { address: 'Q0.2', needs: 'Lamp', about: text('vacuum', 'vacío') },
  Y3: { address: 'Q0.3', needs: 'Lamp', about: text('swing the arm out', 'sacar el brazo') },
  Y4: {
    address: 'Q0.4',
    needs: 'Lamp',
    about: text('tray ready to catch', 'bandeja lista para recibir'),
  },
  Lamp: {
    address: 'Q0.5',
    lamp: true,
    about: text('the cutter is running', 'la cortadora está en marcha'),
  },
  BladeMotor: {
    address: 'Q0.6',
    about: text('blade motor', 'motor de las cuchillas'),
    optional: true,
  },
  Shredder: { address: 'Q0.7', about: text('scrap shredder', 'trituradora'), optional: true },
  Centring: {
    address: 'Q1.0',
    about: text('move the centring carriages', 'mover los carros de centrado'),
    optional: true,
  },
  ...RUNTIME_OUTPUTS,
} as const satisfies Record<string, OutputSpec>;

export const inputs = new SignalSet<InputSpec>(INPUTS);
export const outputs = new OutputSet(OUTPUTS);

export interface Cutter {
  input: keyof typeof INPUTS;
  output: keyof typeof OUTPUTS;
  timer: keyof typeof TIMERS;
  settings: Settings;
  job: Job;
}

export type CutterScan = Scan<Cutter>;
export type Inputs = Levels<Cutter['input']>;
export type Outputs = Levels<Cutter['output']>;
