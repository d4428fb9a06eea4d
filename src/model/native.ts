import { text, type Text } from './text.js';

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
