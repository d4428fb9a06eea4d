// What modbus-serial says of a reply, which it says only in English.
import { text, type Text } from '../../model/text.js';
import { detailOf } from '../device.js';

const EXCEPTIONS: Partial<Record<number, string>> = {
  1: 'función no admitida',
  2: 'dirección no admitida',
  3: 'valor no admitido',
  4: 'fallo interno del dispositivo',
  5: 'petición aceptada, aún en curso',
  6: 'dispositivo ocupado',
  7: 'el dispositivo no puede cumplir la petición',
  8: 'error de paridad en la memoria',
  10: 'la pasarela no tiene ruta a esa unidad',
  11: 'la unidad no respondió a la pasarela',
};

const MISMATCHES = [
  [/^Data length error, expected (\d+) got (\d+)$/, 'se esperaban $1 bytes y llegaron $2'],
  [/^Unexpected .* address (\d+) got (\d+)$/, 'se esperaba la unidad $1 y respondió la $2'],
  [/^Unexpected .* code (\d+) got (\d+)$/, 'se esperaba la función $1 y llegó la $2'],
] as const;

export function exceptionOf(code: number, error: unknown): Text {
  return text(
    detailOf(error).en.replace(/ \(.*/, ''),
    `excepción Modbus ${code}: ${EXCEPTIONS[code] ?? 'error desconocido'}`,
  );
}

/** Why a reply that is no exception could not be decoded. */
export function mismatchOf(error: unknown): Text {
  const { en } = detailOf(error);
  const known = MISMATCHES.find(([pattern]) => pattern.test(en));
  return text(en, known ? en.replace(known[0], known[1]) : 'la respuesta no se entiende');
}
