import type { PlantSpec } from '../../model/plant.js';
import { text } from '../../model/text.js';
import { AIR_TROUBLES } from '../parts/air.js';
import { CutterPlant } from './plant.js';
import type { Cutter } from './types.js';

const FULL_STACK = 50;

/** How the cutter is set up, troubled and attended on the simulator. */
export const plant: PlantSpec<Cutter> = {
  fields: {
    sheets: {
      kind: 'count',
      about: text('sheets on the stack', 'láminas en la pila'),
      min: 0,
      max: 1_000_000,
      default: FULL_STACK,
    },
  },
  stock: 'sheets',
  troubles: {
    ...AIR_TROUBLES,
    'vacuum-leak': text('the cups hold nothing', 'las ventosas no sujetan'),
  },
  routineStops: ['stack empty', 'batch done', 'centred'],
  demo: {
    job: { sheetMm: 840, thicknessMm: 3 },
    fitted: ['SelManual', 'GuardOpen', 'BladeMotor', 'Shredder', 'Centring', 'Vacuum', 'FaultLamp'],
  },

  create: (_, { fitted }) => new CutterPlant(fitted.BladeMotor),

  attend({ S1 }, [next]) {
    if (!S1) return { load: { sheets: FULL_STACK } };
    return next === 'Start' || next === 'Start to centre' ? { press: 'Start' } : null;
  },
};
