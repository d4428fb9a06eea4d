import type { Fault } from '../../model/fault.js';
import { text, type Text } from '../../model/text.js';
import type { DriveTrouble } from '../device.js';

export const DRIVE_FAULTS: Record<DriveTrouble, (device: string, detail: Text) => Fault> = {
  'drive-fault': (device, detail) => ({
    code: 'drive-fault',
    cause: text(
      `Drive "${device}" reports a fault (${detail.en}).`,
      `El accionamiento "${device}" indica un fallo (${detail.es}).`,
    ),
    remedy: text(
      'Read the error on its display or in its diagnostic memory, and remove the cause. Then reset.',
      'Lea el error en su pantalla o en su memoria de diagnóstico y elimine la causa. Después rearme.',
    ),
  }),
  'drive-no-voltage': (device, detail) => ({
    code: 'drive-no-voltage',
    cause: text(
      `Drive "${device}" has no load voltage (${detail.en}).`,
      `El accionamiento "${device}" no tiene tensión de carga (${detail.es}).`,
    ),
    remedy: text(
      'Check its supply, its fuses and the emergency stop. Then reset.',
      'Revise su alimentación, sus fusibles y la parada de emergencia. Después rearme.',
    ),
  }),
  'drive-tool-control': (device, detail) => ({
    code: 'drive-tool-control',
    cause: text(
      `Drive "${device}" is under the control of its configuration tool (${detail.en}).`,
      `El accionamiento "${device}" está bajo el control de su herramienta de configuración (${detail.es}).`,
    ),
    remedy: text(
      'Give up device control in the Festo tool. Then reset.',
      'Libere el control del equipo en la herramienta de Festo. Después rearme.',
    ),
  }),
  'drive-disabled': (device, detail) => ({
    code: 'drive-disabled',
    cause: text(
      `Drive "${device}" was disabled during a move (${detail.en}).`,
      `El accionamiento "${device}" se deshabilitó durante un movimiento (${detail.es}).`,
    ),
    remedy: text(
      'Check its enable inputs and safety circuit, and that no other program writes to it. Then reset.',
      'Revise sus entradas de habilitación y su circuito de seguridad, y que ningún otro programa escriba en él. Después rearme.',
    ),
  }),
  'drive-out-of-position': (device, detail) => ({
    code: 'drive-out-of-position',
    cause: text(
      `Drive "${device}" did not reach its target (${detail.en}).`,
      `El accionamiento "${device}" no alcanzó su destino (${detail.es}).`,
    ),
    remedy: text(
      'Check that the axis is free, and the scale and tolerance in the configuration. Then reset.',
      'Compruebe que el eje esté libre, y la escala y la tolerancia en la configuración. Después rearme.',
    ),
  }),
};
