import type { Rule } from '../model/rulebook.js';
import { text } from '../model/text.js';

const AS_EXPORTED = 'The program that "cutpress ladder export" writes shows how.';

export const FRESH_PRESS: Rule = {
  rule: text(
    'a cycle starts only on a fresh press, at home and with its conditions, and ends as described',
    'un ciclo solo empieza con una pulsación nueva, en reposo y con sus condiciones, y termina como se describe',
  ),
  remedy: `Start only from a Ready bit that is on while the buttons are released and every condition holds. If the program has steps that the description lacks, add them to its cycle. ${AS_EXPORTED}`,
};

export const HOMING: Rule = {
  rule: text(
    'away from home, a press only brings cylinders home',
    'fuera del reposo, una pulsación solo lleva los cilindros al reposo',
  ),
  remedy: `Put every home sensor in series in the rung that starts a cycle. ${AS_EXPORTED}`,
};

export const HOLD: Rule = {
  rule: text(
    'letting go too soon stops the cycle',
    'soltar los pulsadores antes de tiempo detiene el ciclo',
  ),
  remedy: `Clear the steps when a button is released before the holdThrough step has ended. ${AS_EXPORTED}`,
};

export const STEPPING: Rule = {
  rule: text(
    'in Manual, and on leaving it, each step needs a fresh press',
    'en Manual, y al salir de él, cada paso necesita una pulsación nueva',
  ),
  remedy: `From when the selector comes on until the first press after it goes off, end a step only in the scan of a fresh press. ${AS_EXPORTED}`,
};
