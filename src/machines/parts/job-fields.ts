// Fields that the jobs of several machines have.

import type { Field } from '../../model/fields.js';
import { text, type Text } from '../../model/text.js';

export function batchField(about: Text): Field {
  return { kind: 'count', about, min: 1, max: 1_000_000 };
}

export function densityField(defaultGcm3: number): Field {
  const about = text('density', 'densidad');
  return { kind: 'number', about, min: 1, max: 20, unit: 'g/cm³', default: defaultGcm3 };
}
