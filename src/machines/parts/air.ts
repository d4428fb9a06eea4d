import type { MaintenanceTask } from '../../model/maintenance.js';
import { text } from '../../model/text.js';

export const AIR_TROUBLES = {
  'no-air': text('no compressed air', 'sin aire comprimido'),
  'low-air': text('low air pressure: everything is slower', 'poca presión: todo va más lento'),
};

/** What an actuator's speed is multiplied by. */
export function airSupply(troubles: ReadonlySet<string>): number {
  if (troubles.size === 0) return 1;
  if (troubles.has('no-air')) return 0;
  return troubles.has('low-air') ? 0.7 : 1;
}

export const AIR_UPKEEP: MaintenanceTask = {
  id: 'air',
  interval: { days: 7 },
  part: text('air supply', 'suministro de aire'),
  task: text(
    'Drain the filter, check the pressure and listen for leaks.',
    'Purgue el filtro, compruebe la presión y busque fugas.',
  ),
};

export const CYLINDER_UPKEEP: MaintenanceTask = {
  id: 'cylinders',
  interval: { months: 12 },
  part: text('cylinders and valves', 'cilindros y válvulas'),
  task: text('Check the seals and the hoses.', 'Revise las juntas y las mangueras.'),
};
