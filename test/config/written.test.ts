import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadHardware } from '../../src/config/hardware.js';
import { loadConfig } from '../../src/config/load.js';
import { loadRecording } from '../../src/sim/replay/recording-file.js';
import { readYamlFile } from '../../src/config/files/yaml-file.js';
import { simulate } from '../../src/cli/simulate.js';
import { loadScenario } from '../../src/sim/scenario/load.js';
import { file, printedBy, refusalOf } from './files.js';

const PI = readFileSync('config/press-gpio.yaml', 'utf8');
const load = (text) => loadConfig(file(text));
const refusal = (text) => refusalOf(() => load(text));
const cutter = (line) => `machine: cutter\n${line}\n`;

describe('what people type reads as the clean spelling does', () => {
  test.each([
    ...['2 seg', '2 segundos', '2 S', '2000 mseg', '2 seg.', '2sec', '“2,0 s”', '２ｓ'].map(
      (time) => [`timers: { T33: ${time}, T38: 1s }`, 'timers: { T33: 2s, T38: 1s }'],
    ),
    ['timers: { T33: .5s }', 'timers: { T33: 500ms }'],
    ['TIMERS: { t33: ½ s }', 'timers: { T33: 500ms }'],
    ...['840 mm', '84 cm', '0,84 m', '840MM', '‘840’'].map((size) => [
      `job: { sheetMm: ${size} }`,
      'job: { sheetMm: 840 }',
    ]),
    ...[
      ['.8', 0.8],
      ['",8 mm"', 0.8],
      ['1/16"', 1.5875],
      ['1/16”', 1.5875],
      ["1/16''", 1.5875],
      ['1/16 pulg', 1.5875],
      ['1½ mm', 1.5],
      ['1,588', 1.588],
    ].map(([typed, mm]) => [
      `job: { thicknessMm: ${typed}, sheetMm: 840 }`,
      `job: { thicknessMm: ${mm}, sheetMm: 840 }`,
    ]),
    ['job: { SHEETMM: 840, densityGcm3: 2 g/cm3 }', 'job: { sheetMm: 840, densityGcm3: 2 }'],
    ['http: { protectReads: Sí }', 'http: { protectReads: true }'],
    ['http: { protectReads: yes }', 'http: { protectReads: true }'],
    ['http: { protectReads: NO }', 'http: { protectReads: false }'],
    ['“http”: { host: «localhost» } # “', 'http: { host: localhost }'],
    ['Logic: Ladder.', 'logic: ladder'],
    ['job:\n\tsheetMm: 840', 'job: { sheetMm: 840 }'],
  ])('%s', (typed, clean) => {
    expect(load(cutter(typed))).toEqual(load(cutter(clean)));
  });

  test('a whole wired file, for outputs-off too', () => {
    const typed = `${PI}\ntimers: { deadTime: 80 mseg }`
      .replace('machine: press', 'machine: Prensa')
      .replaceAll(/pin: (\d+)/g, 'pin: GPIO$1')
      .replaceAll('invert: true', 'invert: sí')
      .toUpperCase()
      .replace('  PI: {', '  pi: {');
    const clean = `${PI}\ntimers: { deadTime: 80ms }`;
    expect(load(typed)).toEqual(load(clean));
    expect(loadHardware(file(typed))).toEqual(loadHardware(file(clean)));
    expect(loadHardware(file(typed)).program.timersMs.deadTime).toBe(80);
  });

  test('a scenario', () => {
    const typed = `Config: { Machine: cortadora }\nPLANT: None\nMonitors: no\nSteps:\n- Wait: 1 seg\n- Restart: sí\n- EXPECT: { Mode: Auto, y1: no }`;
    const clean = `config: { machine: cutter }\nplant: none\nmonitors: false\nsteps:\n- wait: 1s\n- restart: true\n- expect: { mode: auto, Y1: false }`;
    const read = (text) => JSON.stringify(loadScenario(file(text)));
    expect(read(typed)).toBe(read(clean));
  });

  test('curly quotes inside text stay', () => {
    const { data } = readYamlFile(file(`a: "x, “y”"\nb: the “big” one\nc: “5" wide”`));
    expect(data).toEqual({ a: 'x, “y”', b: 'the “big” one', c: '5" wide' });
  });
});

test.each([
  ['timers: { T33: 2 m }', '"2 m" is ambiguous. Write 2ms or 2min.'],
  ['timers: { T33: 1.500 mseg }', '"1.500 mseg" is ambiguous. Write 1.5 mseg or 1500 mseg.'],
  ['timers: { T33: "2" }', '"2" has no unit'],
  ['timers: { T33: 2 mm }', '"2 mm" is not accepted. Write a time'],
  ['job: { sheetMm: 840, thicknessMm: 1/16 }', 'has no unit. Write 1/16" for inches'],
  ['job: { sheetMm: 840, thicknessMm: 1,500 }', 'is ambiguous. Write 1.5 or 1500.'],
  ['job: { sheetMm: 840, thicknessMm: 1/8" }', 'is 3.175 mm. Write a number from 0.5 to 3 (mm)'],
  [`retain: [${Array(101).fill('VB0')}]`, 'over the limit of 100 ranges'],
  ['job: { sheetMm: 840, thicknessMm: 1/0" }', 'is not accepted'],
  ['job: { sheetMm: 840 kg }', 'Write a number from 300 to 840 (mm)'],
  ['job: { sheetMm: 840 cm }', 'Write a number from 300 to 840 (mm)'],
  ['job: { sheetMm: 840, SheetMm: 500 }', 'sheetMm is given twice'],
  ['job: { sheetMm:840 }', 'put a space after the colon'],
])('%s is refused with its cause', (line, message) => {
  expect(refusal(cutter(line))).toContain(message);
});

describe.each(['http', 'mqtt'])('a mistyped secret under %s is not shown', (section) => {
  const key = section === 'http' ? 'token' : 'password';
  const marks = ['*', '!', '!!', '|', '>', '@', '%', '[', '{', '"\\q', '&a *', 'x,', 'x: '];
  const lines = [
    ...[':', '=', ' ', ''].map((mark) => `${key}${mark}s3cr3tvalue`),
    `${key.slice(1)}:s3cr3tvalue`,
    `${key}:\n    *s3cr3tvalue`,
    'url:mqtt://me:s3cr3tvalue@broker',
    ...marks.map((mark) => `${key}: ${mark}s3cr3tvalue`),
  ];
  test.each(lines)('%j', (line) => {
    const forms = [` { ${line} }`, `\n  ${line}`, `\n  topic: a\n    ${line}`, `\n  - ${line}`];
    for (const form of forms) {
      const message = refusal(`machine: cutter\nscan: 0\n${section}:${form}\n`);
      expect(message).toMatch(/^a\.yaml:\d+: /);
      expect(message).not.toContain('3cr3t');
    }
  });
});

test('control characters in a name are shown as escapes', () => {
  const name = '"a\\e[2J\\x9b\\nPASS b"';
  const path = file(`name: ${name}\nconfig: { machine: press }\nsteps: [wait: 1s]`);
  expect(printedBy(() => simulate([path], {})).text).toContain(
    'PASS a\\u001b[2J\\u009b\\nPASS b (',
  );
});

describe('limits', () => {
  const withAliases = (count) =>
    file(`config: { machine: press }\nsteps:\n- &a { wait: 1s }\n${'- *a\n'.repeat(count)}`);

  test('100 aliases are read, and 101 are not', () => {
    expect(loadScenario(withAliases(100)).steps).toHaveLength(101);
    expect(refusalOf(() => loadScenario(withAliases(101)))).toContain('more than 100 times');
  });

  test.each([
    ['block', (steps) => `steps:\n${steps.map((step) => `  - ${step} # c`).join('\n\n')}\nz: 1`],
    ['flow', (steps) => `{ "steps": [\n${steps.join(' ,\n')}\n], z: 1 }`],
  ])('a long %s list of steps reads as it does in one piece, with its lines', (_, write) => {
    const forms = (n) => [`{ wait: ${n}s }`, `wait: ${n}s`, `[${n}]`, `"${n}"`];
    const steps = ['&a x', ...Array.from({ length: 700 }, (_, n) => forms(n)[n % 4]), '*a'];
    const text = write(steps);
    const read = readYamlFile(file(text));
    expect(read.data).toEqual(parse(text));
    expect(text.split('\n')[read.lineOf(['steps', 301, 'wait']) - 1]).toContain('wait: 300s');
    expect(refusalOf(() => readYamlFile(file(text.replace('[302]', '[302}'))))).toContain(
      `a.yaml:${read.lineOf(['steps', 303])}: not valid YAML`,
    );
  });

  test.each([
    [']'.repeat(70_000), 'a.yaml:2: not valid YAML: Unexpected'],
    [`fitted: [${'a,'.repeat(30_000)}]`, 'too many keys and values'],
    [': '.repeat(5000), 'nested too deeply'],
  ])('YAML is not read to its end to be refused: %#', (line, message) => {
    expect(refusal(cutter(line))).toContain(message);
  });

  test('nor is a recording, though one with the most values that can be made opens', () => {
    const real = JSON.parse(readFileSync('test/sim/replay/fixtures/cutter-v2.json', 'utf8'));
    const withScans = (scan, count) =>
      loadRecording(file(JSON.stringify({ ...real, scans: Array(count).fill(scan) })));
    const words = { en: 'a', es: 'b' };
    const fault = { code: 'link-lost', cause: words, remedy: words };
    const full = { atMs: 1, outputs: 1, sample: { ...real.start.sample, fault } };
    expect(withScans(full, 32_000).scans).toHaveLength(32_000);
    expect(refusalOf(() => withScans({}, 500_000))).toContain('more values than a recording can');
    expect(refusalOf(() => withScans('x', 100_000))).toContain('scans[1]');
  });
});
