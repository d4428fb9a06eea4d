import type { Scan, Setup } from '../../model/machine.js';
import type { Levels } from '../../model/signals.js';
import type { Job } from './job.js';
import type { Settings, TIMERS } from './settings.js';
import type { INPUTS, OUTPUTS } from './signals.js';

export interface Press {
  input: keyof typeof INPUTS;
  output: keyof typeof OUTPUTS;
  timer: keyof typeof TIMERS;
  settings: Settings;
  job: Job;
}

export type PressScan = Scan<Press>;
export type PressSetup = Setup<Press>;
export type Inputs = Levels<Press['input']>;
export type Outputs = Levels<Press['output']>;
