import { text, type Text } from '../../model/text.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import type { Records } from './records.js';

const WARNS_FROM_SHARE = 0.9;

/** Warns as the tool counter nears the configuration's `toolLife`. It never stops the machine. */
export function warnOfToolLife(proxy: MachineProxy, records: Records): void {
  const { toolLife } = proxy.config;
  if (toolLife === null) return;
  const update = (): void =>
    proxy.warn('tool-life', warningAt(records.counters?.toolParts ?? 0, toolLife));
  records.on('stored', update);
  update();
}

function warningAt(parts: number, life: number): Text | null {
  if (parts >= life) {
    return text(
      `The tool has reached its life of ${life} strokes. Sharpen or change it, then reset its counter under Maintenance.`,
      `La herramienta llegó a su vida de ${life} golpes. Afílela o cámbiela, y ponga a cero su contador en Mantenimiento.`,
    );
  }
  if (parts < WARNS_FROM_SHARE * life) return null;
  return text(
    `The tool is near its life of ${life} strokes. Plan to sharpen it.`,
    `La herramienta está cerca de su vida de ${life} golpes. Programe su afilado.`,
  );
}
