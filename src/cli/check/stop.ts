import type { Cylinder } from '../../model/description.js';
import type { Program } from '../../model/program.js';
import { nameOf } from '../../machines/parts/cylinder-faults.js';

const WITHOUT_COILS: Readonly<Record<Cylinder['valve'], string>> = {
  monostable: 'goes home at once, and lets go of what it holds',
  bistable: 'finishes its stroke, and stays there under pressure',
  'centre-closed': 'stops where it is, with air trapped in it',
};

/** What a described machine's cylinders do when their coils drop. */
export function stopReport({ description }: Program): string[] {
  if (!description) return [];
  return [
    'A stop, a fault or a power cut turns every output off.',
    ...description.cylinders.map(
      (cylinder) =>
        `  ${nameOf(cylinder).en} is ${cylinder.valve}: it ${WITHOUT_COILS[cylinder.valve]}.`,
    ),
  ];
}
