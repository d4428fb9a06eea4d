// The faults that the runtime raises on any machine. Those of devices are in `io/faults.ts`.

import { defineFaults, type Fault } from './fault.js';
import type { Rule } from './rulebook.js';
import { text } from './text.js';

export const INTERLOCK = 'interlock';

export function interlockFault({ rule, fault }: Pick<Rule, 'rule' | 'fault'>): Fault {
  return {
    code: INTERLOCK,
    cause: text(
      `The logic broke a safety rule and was overruled: ${rule.en}.`,
      `La lógica incumplió una regla de seguridad y fue anulada: ${rule.es}.`,
    ),
    remedy: text(
      'This is an error in the control program, not in the machine. Correct the program before running again.',
      'Es un error del programa de control, no de la máquina. Corrija el programa antes de volver a trabajar.',
    ),
    ...fault,
  };
}

export function logicsDiffer(outputs: string): Fault {
  return {
    code: 'logic-mismatch',
    cause: text(
      `The ladder and the statechart disagree about ${outputs}.`,
      `El programa ladder y el diagrama de estados difieren en ${outputs}.`,
    ),
    remedy: text(
      'Run "cutpress verify" to find the difference. If it is intended, set "logic: ladder".',
      'Ejecute "cutpress verify" para hallar la diferencia. Si es intencionada, ponga "logic: ladder".',
    ),
  };
}

/** `where` is a file and a line. */
export function endlessScan(where: string): Fault {
  return {
    code: 'ladder-loop',
    cause: text(
      `The ladder program went round a loop for too long in one scan, at ${where}.`,
      `El programa ladder repitió un bucle demasiadas veces en un ciclo, en ${where}.`,
    ),
    remedy: text(
      'Inputs and timers do not change within a scan, so a loop cannot wait for one. Correct the jump or the FOR, and start cutpress again.',
      'Las entradas y los temporizadores no cambian dentro de un ciclo, así que un bucle no puede esperarlos. Corrija el salto o el FOR y vuelva a iniciar cutpress.',
    ),
  };
}

export function stoppedScan(where: string): Fault {
  return {
    code: 'ladder-stop',
    cause: text(
      `The ladder program ran its STOP instruction, at ${where}.`,
      `El programa ladder ejecutó su instrucción STOP, en ${where}.`,
    ),
    remedy: text(
      'See in that network what it stops for, remove the cause, and reset.',
      'Vea en ese segmento por qué se detiene, elimine la causa y rearme.',
    ),
  };
}

export const EARLIER_FAULT: Fault = {
  code: 'earlier-fault',
  cause: text(
    'A fault was latched on a cylinder or a step that the description no longer has.',
    'Había un fallo enclavado en un cilindro o un paso que la descripción ya no tiene.',
  ),
  remedy: text(
    'Find it in the history, see that its cause is gone, and reset.',
    'Búsquelo en el historial, compruebe que su causa ya no existe y rearme.',
  ),
};

export const STALL = 'stall';

export function stalled(forMs: string): Fault {
  return {
    code: STALL,
    cause: text(
      `The computer stalled for ${forMs} ms, and lost track of the machine.`,
      `El equipo se quedó detenido ${forMs} ms y perdió el seguimiento de la máquina.`,
    ),
    remedy: text(
      'See where the machine stands, then reset. If it happens again, look for a busy or failing SD card, a lack of memory or a weak power supply.',
      'Vea cómo quedó la máquina y rearme. Si se repite, busque una tarjeta SD saturada o dañada, falta de memoria o una fuente de alimentación débil.',
    ),
  };
}

export const RUNTIME_FAULTS = defineFaults({
  'supervisor-lost': {
    cause: text(
      'The supervisor process stopped answering, so nothing was watching the control process.',
      'El proceso supervisor dejó de responder, así que nada vigilaba al proceso de control.',
    ),
    remedy: text(
      'Check that the computer is not overloaded or out of memory, then reset.',
      'Compruebe que el equipo no esté sobrecargado ni sin memoria y rearme.',
    ),
  },
  'control-lost': {
    cause: text(
      'The control process died or stopped scanning.',
      'El proceso de control terminó o dejó de ejecutar ciclos.',
    ),
    remedy: text(
      'Read the log for the cause, check that the computer is not overloaded, and start cutpress again.',
      'Busque la causa en el registro, compruebe que el equipo no esté sobrecargado y vuelva a iniciar cutpress.',
    ),
  },
});
