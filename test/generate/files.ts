// The list of every generated file. `npm run generate` writes them, and current.test.ts checks them.
import { readdirSync } from 'node:fs';
import Elk from 'elkjs/lib/elk.bundled.js';
import { drawWiring } from '../../src/cli/wiring/command.js';
import { pointsOf } from '../../src/cli/wiring/points.js';
import { readLadderText } from '../../src/config/files/text-file.js';
import { loadConfig } from '../../src/config/load.js';
import { drawLadder } from '../../src/logic/ladder/drawing/svg.js';
import { parseLadder } from '../../src/logic/ladder/parse.js';
import { outlineOf } from '../../src/logic/outline.js';
import { machineOf, MACHINES } from '../../src/machines/index.js';
import { LANGUAGES } from '../../src/model/text.js';
import { diagramOf } from '../../src/page/logic/statechart/diagram.js';
import { layOut } from '../../src/page/logic/statechart/layout.js';
import { drawStatechart } from '../../src/page/logic/statechart/svg.js';
import { ISOLATOR, SAFETY_CHAIN } from './common-drawings.js';
import { faultManual } from './fault-manuals.js';
import { configJsonSchema, scenarioJsonSchema } from './json-schemas.js';
import { withRegisterMap } from './register-map.js';
import { terminalTable } from './terminal-table.js';

/** A path from the project's root, and the function that makes the file's content. */
type GeneratedFile = readonly [path: string, content: () => string | Promise<string>];

/** The example configurations that have wiring, and so a terminal table and a drawing. */
export const WIRED_EXAMPLES = readdirSync('config')
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => ({ file, name: file.replace('.yaml', ''), config: loadConfig(`config/${file}`) }))
  .filter(({ config }) => config.wiring);

function wiringFiles({ file, name, config: { program, wiring } }): GeneratedFile[] {
  const machine = machineOf(program);
  return [
    [`hardware/${name}.md`, () => terminalTable(name, machine.title.en, pointsOf(machine, wiring))],
    [`hardware/${name}.svg`, () => drawWiring(machine, wiring, `config/${file}`)],
  ];
}

const ladderDrawing = (name): GeneratedFile => [
  `ladder/${name}.svg`,
  () => drawLadder(parseLadder([{ file: name, source: readLadderText(`ladder/${name}.awl`) }])),
];

const statechartDrawings = ({ name, chart }): GeneratedFile[] =>
  LANGUAGES.map((language) => [
    `docs/${name}-states${language === 'en' ? '' : `-${language}`}.svg`,
    async () => {
      const options = { language, number: String, isFitted: () => true };
      return drawStatechart(await layOut(diagramOf(outlineOf(chart), options), new Elk()));
    },
  ]);

export const GENERATED_FILES: readonly GeneratedFile[] = [
  ['config/config.schema.json', configJsonSchema],
  ['config/scenario.schema.json', scenarioJsonSchema],
  ['docs/faults.md', () => faultManual('en')],
  ['docs/fallos.md', () => faultManual('es')],
  ['docs/integration.md', () => withRegisterMap('docs/integration.md')],
  ...MACHINES.flatMap(statechartDrawings),
  ...['cutter', 'cutter-starter', 'press'].map(ladderDrawing),
  ...WIRED_EXAMPLES.flatMap(wiringFiles),
  ['hardware/safety-chain.svg', () => SAFETY_CHAIN],
  ['hardware/isolator.svg', () => ISOLATOR],
];
