// Random programs of every form. A semicolon ends a line.
import fc from 'fast-check';
import { subroutine } from './plc-rig.js';

export const oneOf = (list: string) => fc.constantFrom(...list.split('|'));

export const bit = oneOf(
  'I0.0|I0.1|I0.2|M0.0|M0.1|Q0.0|T33|T34|T37|T38|T40|T5|C0|SM0.1|SM0.6|SM1.0|SM1.1|S0.0|L0.0',
);
export const contact = fc.oneof(
  fc.tuple(oneOf('A|AN|O|ON|ANI'), bit).map((words) => words.join(' ')),
  oneOf('NOT|EU|ED|AW> T37, 1|OB= MB0, 2|AW< C0, VW0|AD> VD0, 70000|OR> VD8, 1.5|AB= AC0, 1'),
);
const output = oneOf(
  '= M0.0|= M0.1|= Q0.0|= I0.1|S M0.0, 2|R M0.1, 1|R T37, 2|R C0, 1|TON T33, 15|TOF T34, 12|TON T40, VW2|TON T37, VW0|' +
    'TOF T38, 2|TONR T5, 3|LD I0.2;CTU C0, 2|INCW VW0|MOVB MB0, QB0|CALL SBR0|=I Q0.0|= L0.0|' +
    'S S0.0, 1|+I 20000, VW0|/I VW2, VW0;AENO;= M0.1|DECB VB1;AENO;S Q0.0, 1|ITD VW0, AC0|' +
    'DTR VD0, VD8|*R Half, VD8|RLB MB0, 1|SHRB I0.0, M0.0, 3|FILL C0, VW0, 2|MOVW 1, T5|' +
    'XORB 3, AC0|CALL Twice, I0.1, VW2, M0.1|MOVB IB0, MB0|MOVB MB0, IB0|MOVW VW99, VW0|END|SCAT VB30, VB50',
);
const rung = fc
  .tuple(bit, fc.array(contact, { maxLength: 3 }), output)
  .map(([first, contacts, last]) => ['Network', `LD ${first}`, ...contacts, last].join(';'));
const rungs = fc.array(rung, { minLength: 1, maxLength: 3 }).map((some) => some.join(';'));
/** <N> stands for a number that no other part has. */
const part = fc.oneof(
  { arbitrary: rungs, weight: 3 },
  ...[
    (one, inner) => `Network;LD ${one};JMP <N>;${inner};Network;LBL <N>`,
    (one, inner) => `Network;LD ${one};JMP <N>;${inner};LBL <N>;= Q0.0`,
    (one, inner) => `Network;LD ${one};FOR VW30<N>, 1, 3;${inner};Network;NEXT`,
    (one, inner) =>
      `Network;LBL <N>;${inner};Network;LD ${one};INCB VB20<N>;AB< VB20<N>, 3;JMP <N>`,
    (one, inner) => `Network;LSCR S0.0;${inner};Network;LD ${one};SCRT S0.1;Network;SCRE`,
    (one, inner) => `Network;LSCR S0.1;A ${one};SCRT S0.0;CSCRE;${inner};Network;SCRE`,
  ].map((form) => ({ arbitrary: fc.tuple(bit, rungs).map((two) => form(...two)), weight: 1 })),
);
const REST = [
  subroutine(0, 'LDN M0.1;= M0.0;TON T39, 2;A T39;CRET;LD M0.0;S M0.1, 1'),
  'SUBROUTINE_BLOCK Twice:SBR1;VAR_INPUT;Go:BOOL;END_VAR;VAR_IN_OUT;N:INT;END_VAR;VAR_OUTPUT;Big:BOOL;END_VAR',
  'BEGIN;LD #Go;*I 2, #N;LDW> #N, 9;= #Big;END_SUBROUTINE_BLOCK',
  "DATA_BLOCK_TAB USER1;// VD12  Half;VW2 1;VD8 2.5, 0.5;VB30 1, 'a', 16#FF;V40.0 1;END_DATA_BLOCK_TAB",
];
export const program = fc
  .array(part, { minLength: 1, maxLength: 5 })
  .map((parts) => [...parts.map((one, at) => one.replaceAll('<N>', 2 * at)), ...REST].join(';'));
