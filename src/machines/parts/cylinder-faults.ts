import { opposite, type Cylinder, type End } from '../../model/description.js';
import type { Fault } from '../../model/fault.js';
import { formatDuration } from '../../model/fields.js';
import { text, type Text } from '../../model/text.js';

export const COMPLAINTS = ['late', 'early', 'both', 'left'] as const;
export type Complaint = (typeof COMPLAINTS)[number];

const ENDS: Readonly<Record<End, Text>> = {
  home: text('home', 'en reposo'),
  out: text('out', 'afuera'),
};

export function nameOf({ name, about }: Pick<Cylinder, 'name' | 'about'>): Text {
  const named = (words: string): string => (words === name ? name : `${name} (${words})`);
  return text(named(about.en), named(about.es));
}

/** With no `sent`, it is the fault as it is known after a restart. */
export function cylinderFault(
  cylinder: Cylinder,
  complaint: Complaint,
  sent: End | null = null,
  step: string | null = null,
): Fault {
  const { en, es } = nameOf(cylinder);
  const { cause, remedy } = wordsOf(cylinder, complaint, sent);
  return {
    code: `${cylinder.name}-${complaint}`,
    cause: text(
      `${step === null ? 'Cylinder' : `In step ${step}, cylinder`} ${en} ${cause.en}.`,
      `${step === null ? 'El' : `En el paso ${step}, el`} cilindro ${es} ${cause.es}.`,
    ),
    remedy,
    sensors: sensorsOf(cylinder, complaint === 'both' ? null : sent),
  };
}

/** Those that show whether it is where it was sent. */
function sensorsOf({ sensors }: Cylinder, sent: End | null): string[] {
  const named = sent ? [sensors[sent] ?? sensors[opposite(sent)]] : [sensors.home, sensors.out];
  return named.filter((sensor) => sensor !== null);
}

function wordsOf(cylinder: Cylinder, complaint: Complaint, sent: End | null): Omit<Fault, 'code'> {
  const { sensors, coils, limitMs } = cylinder;
  const fitted = sensorsOf(cylinder, null);
  const isSensed = sent === null || sensors[sent] !== null;
  const sensor = sensorsOf(cylinder, sent).join('/');
  const valve = [coils.out, coils.home].filter((coil) => coil !== null).join('/');
  const end = sent ? ENDS[sent] : text('at its end', 'en su extremo');
  const limit = formatDuration(limitMs);
  switch (complaint) {
    case 'late':
      return {
        cause: text(
          `was not ${end.en} within ${limit}: ${sensor} never ${isSensed ? 'came on' : 'went off'}`,
          `no quedó ${end.es} en ${limit}: ${sensor} no se ${isSensed ? 'activó' : 'desactivó'}`,
        ),
        remedy: text(
          `Shut off the air and clear its path. Check the air pressure, valve ${valve}, and the position and cable of ${sensor}.`,
          `Corte el aire y despeje su recorrido. Revise la presión de aire, la válvula ${valve} y la posición y el cable de ${sensor}.`,
        ),
      };
    case 'early':
      return {
        cause: text(
          `cannot be ${end.en} yet, but ${sensor} came on`,
          `aún no puede estar ${end.es}, pero ${sensor} se activó`,
        ),
        remedy: text(
          `Check ${sensor} and its cable for a short. If the cylinder really is that fast, throttle it or lower its travel.`,
          `Revise ${sensor} y que su cable no esté en corto. Si el cilindro de verdad es tan rápido, estrangúlelo o reduzca su travel.`,
        ),
      };
    case 'both':
      return {
        cause: text(
          `cannot be home and out at once, but ${fitted.join(' and ')} are both on`,
          `no puede estar en reposo y afuera a la vez, pero ${fitted.join(' y ')} están activos`,
        ),
        remedy: text(
          'See where it is. The sensor for the other end is stuck or its cable is shorted: replace it.',
          'Vea dónde está. El sensor del otro extremo está pegado o su cable en corto: cámbielo.',
        ),
      };
    case 'left':
      return {
        cause: text(
          `did not stay ${end.en}: ${sensor} ${isSensed ? 'went off' : 'came on'}`,
          `no se mantuvo ${end.es}: ${sensor} se ${isSensed ? 'desactivó' : 'activó'}`,
        ),
        remedy: text(
          `Shut off the air. If it has moved, check the air pressure and valve ${valve}. If not, check that ${sensor} is tight, and its cable.`,
          `Corte el aire. Si se movió, revise la presión de aire y la válvula ${valve}. Si no, revise que ${sensor} esté firme, y su cable.`,
        ),
      };
  }
}
