import type { Language } from '../../../model/text.js';
import { idOf, type Ladder, type Network } from '../syntax.js';
import { initialValueOf } from './symbols.js';
import { layOut, type Layout } from './layout.js';
import { CHARACTER_PX, inLines, LINE_PX, text, widthOf } from './lettering.js';
import { rungFigure, type Figure } from './shapes.js';

const MARGIN_PX = 16;
const PROSE_CHARACTERS = 110;

const WORDS = {
  en: {
    network: 'Network',
    noRungs: 'This network cannot be drawn as ladder. Its statements are:',
  },
  es: {
    network: 'Segmento',
    noRungs: 'Este segmento no se puede dibujar en escalera. Sus instrucciones son:',
  },
};

/**
 * The style in every drawing. A page overrides it with a stronger selector, such as `svg.ladder
 * .wire`.
 */
const LADDER_STYLE = `
.ladder { font: 11px 'DejaVu Sans Mono', Menlo, Consolas, monospace }
.ladder .paper { fill: #fff }
.ladder text { fill: #1a1a1a; white-space: pre }
.ladder .comment { fill: #555 }
.ladder .name { fill: #174a8b }
.ladder .name, .ladder .operand, .ladder .mark { text-anchor: middle }
.ladder .function { text-anchor: end }
.ladder .block, .ladder .title, .ladder .function { font-weight: bold }
.ladder .block { text-decoration: underline }
.ladder .wire, .ladder .shape, .ladder .rail { fill: none; stroke: #1a1a1a; stroke-linecap: square }
.ladder .wire { shape-rendering: crispEdges }
.ladder .shape { stroke-width: 1.5 }
.ladder .rail { stroke-width: 2.5 }
.ladder .powered, .ladder .on .shape { stroke: #0a7d32; stroke-width: 3.5 }
`;

/** The whole program as one SVG document. */
export function drawLadder({ blocks, data, symbols }: Ladder): string {
  const values = data.map((given) => initialValueOf(given, symbols)).join('\n');
  return sheet([
    ...blocks.flatMap((block) => [
      [prose('block', `${block.name} (${idOf(block)})`)],
      ...block.networks.map((network) => networkFigures(network, layOut(network, symbols))),
    ]),
    ...(values ? [[prose('block', 'Data block')], [prose('statement', values)]] : []),
  ]);
}

export function drawNetwork(network: Network, layout: Layout, language?: Language): string {
  return sheet([networkFigures(network, layout, language)]);
}

function networkFigures(network: Network, layout: Layout, language: Language = 'en'): Figure[] {
  const words = WORDS[language];
  const heading = [
    prose('title', `${words.network} ${network.number}  ${network.title}`),
    prose('comment', network.comment),
  ];
  if (layout.kind === 'rungs') return layout.rows > 0 ? [...heading, rungFigure(layout)] : heading;
  const why = prose('comment', words.noRungs);
  return [...heading, why, prose('statement', layout.lines.join('\n'))];
}

function prose(style: string, words: string): Figure {
  const lines = inLines(words, PROSE_CHARACTERS);
  const characters = lines.reduce((widest, line) => Math.max(widest, widthOf(line)), 0);
  return {
    widthPx: Math.ceil(characters * CHARACTER_PX),
    heightPx: lines.length * LINE_PX,
    markup: lines.map((line, index) => text(style, 0, (index + 1) * LINE_PX - 3, line)).join('\n'),
  };
}

/** Stacks the figures, with a gap after each section. */
function sheet(sections: readonly (readonly Figure[])[]): string {
  const groups: string[] = [];
  let width = 0;
  let height = MARGIN_PX;
  for (const section of sections) {
    for (const { widthPx, heightPx, markup } of section.filter((figure) => figure.markup)) {
      groups.push(`<g transform="translate(${MARGIN_PX} ${height})">\n${markup}\n</g>`);
      width = Math.max(width, widthPx + 2 * MARGIN_PX);
      height += heightPx;
    }
    height += MARGIN_PX;
  }
  const size = `width="${width}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="ladder" ${size} viewBox="0 0 ${width} ${height}">`,
    `<style>${LADDER_STYLE}</style>`,
    `<rect class="paper" ${size}/>`,
    ...groups,
    '</svg>\n',
  ].join('\n');
}
