// Errors, and their reasons in each language. The system and the libraries speak only English.
import { messageOf, text, type Text } from './text.js';

export const EXIT = { ok: 0, failed: 1, badInput: 2 } as const;

/** Something the user can put right. Its message is printed as it is, without a stack trace. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly exitStatus: number = EXIT.badInput,
  ) {
    super(message);
  }
}

const NO_PERMISSION = 'no hay permiso';
const DISK_FULL = 'el disco está lleno';
const UNTRUSTED = 'el certificado no es de una autoridad de confianza';
const NOT_INSTALLED = 'falta un paquete o un archivo del programa';

const SPANISH = new Map(
  Object.entries({
    ECONNREFUSED: 'conexión rechazada',
    ECONNRESET: 'el otro extremo cortó la conexión',
    ECONNABORTED: 'conexión interrumpida',
    EPIPE: 'la conexión ya estaba cerrada',
    ETIMEDOUT: 'se agotó el tiempo de espera',
    EHOSTUNREACH: 'no se alcanza ese equipo',
    EHOSTDOWN: 'ese equipo está apagado',
    ENETUNREACH: 'no se alcanza esa red',
    ENETDOWN: 'la red está caída',
    ENOTFOUND: 'no se encuentra ese nombre de equipo',
    EAI_AGAIN: 'el servidor de nombres no responde',
    EADDRINUSE: 'el puerto ya está en uso',
    EADDRNOTAVAIL: 'esa dirección no es de este equipo',
    EPROTO: 'el otro extremo usa otro protocolo',

    ENOENT: 'no existe el archivo o la carpeta',
    EEXIST: 'ya hay un archivo con ese nombre',
    ENOTDIR: 'una parte de la ruta no es una carpeta',
    EISDIR: 'es una carpeta y no un archivo',
    EACCES: NO_PERMISSION,
    EPERM: NO_PERMISSION,
    EBUSY: 'está ocupado',
    ENOSPC: DISK_FULL,
    EDQUOT: 'se agotó la cuota de disco',
    EFBIG: 'el archivo es demasiado grande',
    EROFS: 'el disco es de solo lectura',
    EIO: 'error de lectura o escritura',
    ENODEV: 'no existe el dispositivo',
    ENOTTY: 'no es un puerto serie',
    EINVAL: 'el sistema no admite ese valor',
    EMFILE: 'hay demasiados archivos abiertos',
    ENOMEM: 'falta memoria',

    SQLITE_FULL: DISK_FULL,
    SQLITE_CORRUPT: 'la base de datos está dañada',
    SQLITE_NOTADB: 'el archivo no es una base de datos',
    SQLITE_BUSY: 'la base de datos está bloqueada',
    SQLITE_LOCKED: 'una tabla está bloqueada',
    SQLITE_PROTOCOL: 'no se pudo bloquear la base de datos',
    SQLITE_IOERR: 'error de lectura o escritura en el disco',
    SQLITE_READONLY: 'la base de datos es de solo lectura',
    SQLITE_CANTOPEN: 'no se puede abrir la base de datos',
    SQLITE_PERM: NO_PERMISSION,
    SQLITE_CONSTRAINT: 'una tabla no admite el dato',
    SQLITE_ERROR: 'la base de datos no admite la consulta',

    CERT_HAS_EXPIRED: 'el certificado caducó',
    CERT_NOT_YET_VALID: 'el certificado aún no es válido',
    DEPTH_ZERO_SELF_SIGNED_CERT: UNTRUSTED,
    SELF_SIGNED_CERT_IN_CHAIN: UNTRUSTED,
    UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNTRUSTED,
    UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNTRUSTED,
    ERR_TLS_CERT_ALTNAME_INVALID: 'el certificado es de otro equipo',

    MODULE_NOT_FOUND: NOT_INSTALLED,
    ERR_MODULE_NOT_FOUND: NOT_INSTALLED,
    ERR_DLOPEN_FAILED: 'el paquete no se compiló para este Node',
    ERR_WORKER_OUT_OF_MEMORY: 'el hilo se quedó sin memoria',
  }),
);

/** An error of our own, whose reason may reach the operator. */
export class WordedError extends Error {
  constructor(
    readonly words: Text,
    options?: ErrorOptions,
  ) {
    super(words.en, options);
  }
}

export function codeOf(error: unknown): string | null {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' ? code : null;
}

/** The English is the bare code. The Spanish keeps the code too, as people search for it. */
export function reasonOfCode(code: string): Text {
  // SQLite refines its codes with a suffix, as in SQLITE_IOERR_FSYNC.
  const words = SPANISH.get(code.replace(/^(SQLITE_[A-Z]+)_.*/, '$1'));
  return text(code, `${words ?? 'error del sistema'} [${code}]`);
}

/** The English is the error's message. The Spanish has only a foreign error's code and path. */
export function reasonOf(error: unknown): Text {
  if (error instanceof WordedError) return error.words;
  const code = codeOf(error);
  const { path } = Object(error) as { path?: unknown };
  const what = code ? reasonOfCode(code).es : 'error inesperado';
  return text(messageOf(error), typeof path === 'string' ? `${what}: ${path}` : what);
}

/** What to do when the native package `name` does not load. npm 12 builds none unless told to. */
export function howToBuild(name: string): Text {
  const approve = `"npm approve-scripts ${name}"`;
  const rebuild = `"npm rebuild ${name}"`;
  const global = `"npm rebuild -g --allow-scripts=${name} ${name}"`;
  return text(
    `Where npm installed cutpress, run ${approve} (npm 12 only) and ${rebuild}; for a global install, ${global}. If that does not cure it, or for the service, install build-essential and python3, then cutpress again. Then restart cutpress.`,
    `Donde npm instaló cutpress, ejecute ${approve} (solo con npm 12) y ${rebuild}; si la instalación es global, ${global}. Si no basta, o si es el servicio, instale build-essential y python3, y luego cutpress de nuevo. Después reinicie cutpress.`,
  );
}
