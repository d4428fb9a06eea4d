// Circuit symbols in the manner of IEC 60617, drawn de-energised. Each lies along y = 0 from x = 0.
import { shortened } from '../../logic/ladder/drawing/lettering.js';
import { dot, label, moved, paragraph, path, textWidth } from './svg.js';

export interface Part {
  readonly width: number;
  /** How far the part extends below its wire. */
  readonly depth: number;
  readonly svg: string;
}

interface Shape {
  /** The minimum width. A part grows wider to hold its name. */
  readonly width: number;
  /** The leads stop this far either side of the middle. */
  readonly reach: number;
  readonly depth: number;
  /** The symbol's SVG, centred on x = 0. */
  readonly body: string;
}

/** Longer names are cut to this many characters. The section heading has the whole name. */
const LONGEST_NAME = 40;
const PADDING = 10;

const ring = (x: number, radius = 4): string => `<circle cx="${x}" r="${radius}" fill="#fff"/>`;
const box = (x: number, width: number, height: number, fill = '#fff'): string =>
  `<rect x="${x}" y="${-height / 2}" width="${width}" height="${height}" fill="${fill}"/>`;
const small = (x: number, y: number, words: string): string => label(x, y, words, { size: 11 });

function part(name: string, note: string, { reach, depth, body, ...least }: Shape): Part {
  const title = shortened(name, LONGEST_NAME);
  const half = Math.ceil(Math.max(least.width, textWidth(title) + PADDING) / 2);
  const below = paragraph(0, depth + 14, note, 2 * half - PADDING, { size: 11 });
  const leads = path(`M${-half} 0H${-reach}M${reach} 0H${half}`);
  const svg = leads + body + label(0, -22, title, { bold: true }) + below.svg;
  return { width: 2 * half, depth: depth + below.height, svg: moved(half, 0, svg) };
}

const blade = (isClosed: boolean): string =>
  path(isClosed ? 'M-16 0L21 -13M16 0V-15' : 'M-16 0L14 -15');
const kindOf = (isClosed: boolean): string => (isClosed ? 'NC' : 'NO');

export function contact(name: string, isClosedAtRest: boolean, note = '', width = 130): Part {
  const words = [kindOf(isClosedAtRest), note].filter(Boolean).join(': ');
  return part(name, words, { width, reach: 16, depth: 4, body: blade(isClosedAtRest) });
}

/** A contact in parallel with a normally closed one, so that either feeds the load. */
export function bridgedContact(name: string, isClosedAtRest: boolean, bridge: string): Part {
  const branch = path('M-40 0V38H-16M40 0V38H16') + dot(-40, 0) + dot(40, 0);
  const second = moved(0, 38, blade(true) + label(-46, 4, bridge, { anchor: 'end', bold: true }));
  const body = blade(isClosedAtRest) + small(0, 14, kindOf(isClosedAtRest)) + branch + second;
  return part(name, 'NC', { width: 130, reach: 16, depth: 38, body });
}

export const fuse = (name: string): Part =>
  part(name, '', { width: 110, reach: 0, depth: 6, body: box(-18, 36, 12, 'none') });
export const resistor = (name: string): Part =>
  part(name, '', { width: 130, reach: 18, depth: 6, body: box(-18, 36, 12) });

export function lamp(name: string, note: string): Part {
  const body = ring(0, 10) + path('M-7 -7L7 7M-7 7L7 -7');
  return part(name, note, { width: 230, reach: 10, depth: 12, body });
}

/** A flyback diode. Its cathode is on the left, the positive side, so it normally blocks. */
export const REVERSE_DIODE = path('M-6 -7V7M-6 0L6 -7V7Z', 'fill="#000"');
const SUPPRESSORS = {
  diode: REVERSE_DIODE,
  varistor: box(-13, 26, 10) + path('M-17 9H-10L10 -9'),
};

/** Draws `svg` on a parallel branch, `depth` below the wire, joined `reach` each side of x = 0. */
export const across = (reach: number, depth: number, svg: string): string =>
  path(`M${-reach} 0V${depth}H${reach}V0`) + dot(-reach, 0) + dot(reach, 0) + moved(0, depth, svg);

/** A coil with its suppressor. The positive side is on the left. */
export function coil(name: string, suppressor: keyof typeof SUPPRESSORS, note = ''): Part {
  const ends = small(-20, -5, 'A1') + small(20, -5, 'A2');
  const named = SUPPRESSORS[suppressor] + label(42, 4, suppressor, { anchor: 'start', size: 11 });
  const body = box(-8, 16, 26) + ends + across(36, 26, named);
  return part(name, note, { width: 230, reach: 8, depth: 36, body });
}

/** A bought or separately drawn unit, between two of its terminals. */
export function unit(name: string, from: string, to: string, note = ''): Part {
  const reach = Math.max(70, Math.ceil(textWidth(from + to, 11) / 2) + 20);
  const body =
    box(-reach, 2 * reach, 28, '#eef2f7') +
    ring(-reach) +
    ring(reach) +
    label(8 - reach, 4, from, { anchor: 'start', size: 11 }) +
    label(reach - 8, 4, to, { anchor: 'end', size: 11 });
  return part(name, note, { width: 2 * reach + 60, reach, depth: 14, body });
}

/** The last part of a rung that has no second rail: no lead leaves it. */
export function ending(mark: 'terminal' | 'arrow', name: string): Part {
  const sign = mark === 'arrow' ? path('M0 0H24m-8 -5l8 5l-8 5') : path('M0 0H16') + ring(20);
  const svg = sign + label(32, 4, name, { anchor: 'start', bold: true });
  return { width: Math.max(210, 32 + textWidth(name)), depth: 6, svg };
}

export function led(name: string): Part {
  const light = path('M10 -8l7 -7m-4 0h4v4M17 -6l7 -7m-4 0h4v4', 'stroke-width="1"');
  const body = path('M6 -7V7M6 0L-6 -7V7Z', 'fill="#000"') + light;
  return part(name, '', { width: 200, reach: 0, depth: 8, body });
}

/** The collector is on the left. */
export function phototransistor(name: string): Part {
  const legs = path('M-16 0L-6 14M-13 14H13M6 14L16 0m-7 3l7 -3v8');
  const body = legs + small(-22, -5, 'C') + small(22, -5, 'E');
  return part(name, '', { width: 130, reach: 16, depth: 14, body });
}
