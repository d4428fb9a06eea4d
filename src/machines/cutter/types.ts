import type { Scan } from '../../model/machine.js';
import type { Levels } from '../../model/signals.js';
import type { Job } from './job.js';
import type { Settings, TIMERS } from './settings.js';
import type { INPUTS, OUTPUTS } from './signals.js';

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
