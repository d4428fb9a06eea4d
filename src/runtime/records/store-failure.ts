import { howToBuild, WordedError } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';

const BUILD = howToBuild('better-sqlite3');
const REMEDIES = {
  full: text('The disk is full. Free some space.', 'El disco está lleno. Libere espacio.'),
  unwritable: text(
    'Check that the data folder exists, is writable and has free space.',
    'Compruebe que la carpeta de datos exista, permita escribir y tenga espacio libre.',
  ),
  busy: text(
    'Another program has locked the file. Close it.',
    'Otro programa tiene bloqueado el archivo. Ciérrelo.',
  ),
  damaged: text(
    'The file is damaged. Its repair will be tried again in a minute. If this lasts, restore a backup on a new SD card.',
    'El archivo está dañado. Se volverá a intentar repararlo en un minuto. Si esto sigue, restaure una copia de seguridad en una tarjeta SD nueva.',
  ),
  foreign: text(
    'The file is not as cutpress makes it, and has been left as it is. Move it away to begin a new one.',
    'El archivo no es como los crea cutpress y se ha dejado como está. Muévalo a otro sitio para empezar uno nuevo.',
  ),
  newer: text(
    'The file is from a newer cutpress, and has been left as it is. Upgrade, or move it away.',
    'El archivo es de un cutpress más reciente y se ha dejado como está. Actualice o muévalo a otro sitio.',
  ),
  'no-sqlite': text(
    `The better-sqlite3 package cannot be loaded. ${BUILD.en}`,
    `No se puede cargar el paquete better-sqlite3. ${BUILD.es}`,
  ),
  'no-answer': text(
    'The thread that writes them does not answer, and will be started again. Check the disk.',
    'El hilo que los escribe no responde y se volverá a iniciar. Revise el disco.',
  ),
};

export type FailureKind = keyof typeof REMEDIES;

/** Why the store cannot be used at present, as opposed to an error in a query. */
export class StoreFailure extends WordedError {
  constructor(
    readonly kind: FailureKind,
    detail: Text,
  ) {
    super(detail);
  }
}

export function warningOf({ kind, words }: StoreFailure, file: string): Text {
  return text(
    `Records are not being saved in ${file} (${words.en}). ${REMEDIES[kind].en}`,
    `No se están guardando los registros en ${file} (${words.es}). ${REMEDIES[kind].es}`,
  );
}

export function storeMissing(file: string): Text {
  return text(
    `The records that were in ${file} are gone: it was missing, empty or replaced. The counters do not include them. To get them back, stop cutpress and restore a backup.`,
    `Los registros que había en ${file} ya no están: el archivo faltaba, estaba vacío o fue sustituido. Los contadores no los incluyen. Para recuperarlos, pare cutpress y restaure una copia de seguridad.`,
  );
}

export function stateUnsaved(file: string, why: Text): Text {
  return text(
    `${file} cannot be written (${why.en}), so a restart would lose the job, the batch's count and a latched fault. ${REMEDIES.unwritable.en}`,
    `No se puede escribir ${file} (${why.es}): un reinicio perdería el trabajo, la cuenta del lote y un fallo enclavado. ${REMEDIES.unwritable.es}`,
  );
}

/** A route that does not catch this error answers 503. */
export class RecordsUnavailable extends WordedError {
  readonly statusCode = 503;
}
