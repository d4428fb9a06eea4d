import { machineNamed } from '../../../src/machines/index.js';
import { simulate } from '../../support/runner.js';
import { CUTTER_MODELS } from './cutter.js';
import { SCAN_MS } from './model.js';
import { pathsOf } from './paths.js';
import { PRESS_MODELS } from './press.js';

/** Each machine, with the paths through its models and a bench to walk them on. */
export const MODELLED = Object.entries({ cutter: CUTTER_MODELS, press: PRESS_MODELS }).map(
  ([name, models]) => ({
    name,
    machine: machineNamed(name),
    suites: models.map((model) => ({ title: model.title, model, paths: pathsOf(model) })),
    runnerFor: (model, options = {}) =>
      simulate(name, { ...model.options, ...options, scanMs: SCAN_MS[name], plant: null }),
  }),
);
