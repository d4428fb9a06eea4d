import type { OperatorMove, PlantSpec } from '../../model/plant.js';
import { text } from '../../model/text.js';
import { MODELS, type ModelName } from './models.js';
import { PressPlant } from './plant.js';
import { MODEL } from './settings.js';
import type { Press } from './types.js';

const COIL_M = 100;

/** How the press is set up, troubled and attended on the simulator. */
export const plant: PlantSpec<Press> = {
  fields: {
    model: MODEL,
    crankMm: {
      kind: 'number',
      about: text(
        "crank radius, if not the model's",
        'radio de la manivela, si no es el del modelo',
      ),
      min: 10,
      max: 50,
      unit: 'mm',
    },
    stripM: {
      kind: 'number',
      about: text('strip loaded', 'fleje cargado'),
      min: 0,
      max: 100_000,
      unit: 'm',
      default: COIL_M,
    },
  },
  stock: 'stripM',
  troubles: {
    'worn-brake': text('the brake is worn', 'el freno está gastado'),
    'slipping-clutch': text('the clutch slips', 'el embrague patina'),
    'welded-contactor': text(
      'the clutch contactor welds on closing',
      'el contactor del embrague se suelda al cerrar',
    ),
    'dead-contactor': text(
      'the clutch contactor does not close',
      'el contactor del embrague no cierra',
    ),
    'stuck-cam': text('the cam switch is stuck', 'la leva está pegada'),
    'thick-stock': text('the stock is too thick', 'el material es demasiado grueso'),
    'tripped-motor': text("the motor's overload has tripped", 'saltó el relé térmico del motor'),
    'stuck-part': text('the next part stays in the die', 'la próxima pieza se queda en el troquel'),
    misfeed: text('the strip is misfed', 'el fleje está mal alimentado'),
  },
  routineStops: ['time up', 'strokes done', 'strip empty', 'batch done'],
  demo: {
    job: { runTime: '1min' },
    fitted: ['TopCam', 'SecondHand', 'GuardOpen', 'StripPresent', 'ClutchEngaged', 'FaultLamp'],
  },

  create(values, { settings, timersMs }) {
    const model = MODELS[values.model as ModelName];
    const crankMm = Number(values.crankMm ?? model.crankMm);
    const strokesPerMinute = settings.strokesPerMinute ?? model.strokesPerMinute;
    return new PressPlant({ ...model, crankMm, strokesPerMinute }, timersMs.deadTime);
  },

  attend({ SelManual, SelInch }, [next]): OperatorMove | null {
    if (next === 'Power') return { set: { Power: true } };
    if (next === 'selector' && !SelManual && !SelInch) return { set: { SelAuto: true } };
    if (next === 'strip') return { load: { stripM: COIL_M } };
    return next === 'AutoStart' || next === 'AutoArm' ? { press: next } : null;
  },
};
