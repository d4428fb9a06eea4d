import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { configFrom, loadConfig } from '../../src/config/load.js';
import { decodeText } from '../../src/config/files/text-file.js';
import { file, folder, refusalOf } from './files.js';

const RACK = readFileSync('config/cutter-modbus-tcp.yaml', 'utf8');
const load = (text) => loadConfig(file(text));
const refusal = (text) => refusalOf(() => load(text));
const lineOf = (text) => RACK.slice(0, RACK.indexOf(text)).split('\n').length;

test('only the machine is required', () => {
  expect(configFrom({ machine: 'cutter' })).toMatchObject({
    program: { scanMs: 2, debounceMs: 5, heartbeatMs: 100, job: null, timersMs: { T37: 300 } },
    wiring: null,
    http: { host: '127.0.0.1', port: 8080 },
    watchdogMs: 300,
  });
});

test('a job is kept without its defaults, and an axis brings its input', () => {
  const { program } = configFrom({
    machine: 'cutter',
    job: { sheetMm: 500 },
    fitted: ['centring'],
  });
  expect(program.job).toEqual({ sheetMm: 500 });
  expect(program.fitted).toEqual(expect.arrayContaining(['Centring', 'Centred']));
});

test('devices and signals become the wiring', () => {
  const { devices, terminals } = load(RACK).wiring;
  expect(devices).toEqual({
    rack: {
      driver: 'modbus-tcp',
      host: '127.0.0.1',
      port: 5020,
      unit: 1,
      timeoutMs: 100,
      onConnect: [],
    },
  });
  expect(terminals).toHaveLength(13);
  expect(terminals[1]).toEqual({
    signal: 'Stop',
    device: 'rack',
    kind: 'input',
    address: 1,
    invert: true,
  });
});

test.each([
  ['300ms', 300],
  ['2.5s', 2500],
  ['2,5 s', 2500],
  ['1.1s', 1100],
  ['0,125s', 125],
  ['1min', 60_000],
])('the duration %s is %d ms, in braces or not', (written, ms) => {
  for (const timers of [`{ T33: ${written}, T38: ${written} }`, `\n  T33: ${written}`]) {
    expect(load(`machine: cutter\ntimers: ${timers}`).program.timersMs.T33).toBe(ms);
  }
});

test('a decimal comma in braces is a decimal', () => {
  const { job } = load('machine: cutter\njob: {thicknessMm: 2,5,sheetMm: 400,5}').program;
  expect(job).toEqual({ thicknessMm: 2.5, sheetMm: 400.5 });
});

describe('files saved on Windows', () => {
  const text = `# lámina\n${RACK}`.replaceAll('\n', '\r\n');
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
    ['other letter case', text.replace('Stop:', 'STOP:').replace('Y1:', 'y1:')],
  ])('%s reads the same', (_, bytes) => {
    expect(load(bytes)).toEqual(load(RACK));
  });

  test('one line of Windows-1252 does not spoil the UTF-8 around it', () => {
    const bytes = Buffer.concat([Buffer.from('\ufefflámina\n'), Buffer.from('vacío', 'latin1')]);
    expect(decodeText(bytes)).toBe('lámina\nvacío');
  });

  test('Windows-1252 is not taken for Latin-1', () => {
    expect(decodeText(Uint8Array.of(0x93, 0xf1, 0x80, 0x94))).toBe('“ñ€”');
  });
});

describe('a mistake is told with its file, line, key and remedy', () => {
  test.each([
    ['debuonce: 5ms', 'debuonce: unknown key. Did you mean debounce?'],
    ['timers: { T37: 300 }', 'timers.T37: 300 has no unit. Write 300ms'],
    [
      'timers: { T37: 2min }',
      'timers.T37: "2min" is not accepted. Write a time from 100ms to 1min',
    ],
    ['timers: { T37: 1,500 s }', 'timers.T37: "1,500 s" is ambiguous'],
    ['timers: { T33: 1.500ms }', 'timers.T33: "1.500ms" is ambiguous'],
    ['scan:', 'scan: this is empty'],
    ['job: { sheetMm: 900 }', 'job.sheetMm: 900 is not accepted. Write a number from 300 to 840'],
    ['job: { thicknessMm: 2 }', 'job.sheetMm: this is missing'],
    ['job: { sheetMm: 840, thicknessMm: 2, 5 }', 'job.5: unknown key'],
    ['job: { sheetMm: 840, batch: 1,000 }', 'job.batch: "1,000" is ambiguous'],
    ['job: { sheetMm: 840, batch: 1.000 }', '1.000 is ambiguous. Write 1 or 1000'],
    ['job: { sheetMm: .nan }', 'job.sheetMm: NaN is not accepted'],
    ['__proto__: 1', '"__proto__" cannot be a key'],
    ['version: 2\nnovelty: 1', 'version: the file is version 2, and this cutpress reads version 1'],
    ['machine: cutter', '"machine" is given twice'],
    ['logic: relays', 'logic: "relays" is not known. Accepted: statechart'],
    ['fitted: [GaurdOpen]', 'fitted[1]: "GaurdOpen" is not known. Did you mean GuardOpen?'],
    ['fitted: [Centred]', 'fitted[1]: Centred comes with Centring'],
    ['fitted: [Shredder, shredder]', 'fitted[2]: this is given twice'],
    ['settings: { range1Mm: 600 }', 'settings: the size ranges end at 600, 570 and 705 mm'],
    [
      'watchdog: 100ms\nscan: 50ms',
      'watchdog: this is too short for the scan. Write at least 150ms',
    ],
    ['signals: { Y1: { device: rack, coil: 0 } }', 'signals: there are no devices'],
    ['\tscan: 2ms\n http:', 'not valid YAML'],
    ['job: *other', 'no &other comes before this'],
  ])('%j', (line, message) => {
    expect(refusal(`machine: cutter\n# comment\n${line}\n`)).toContain(`a.yaml:3: ${message}`);
  });

  test.each([
    ['Y2: { device: rack, coil: 1', 'Y2: { device: rack, coil: 0', 'Y2: Y1 is already on coil 0'],
    ['Y2: { device: rack, coil: 1', 'y1: { device: rack, coil: 1', 'y1: Y1 is given twice'],
    ['Y2: { device: rack, coil', 'y2: { device: rack, input', 'Y2: Y2 is an output'],
    ['Y2: { device: rack', 'Y2: { device: rak', 'Y2: there is no device "rak". Did you mean rack?'],
    ['# Shredder:', 'Centring:', 'Centring: a modbus-tcp terminal cannot position an axis'],
  ])('%s changed to %s', (right, wrong, message) => {
    expect(refusal(RACK.replace(right, wrong))).toContain(
      `a.yaml:${lineOf(right)}: signals.${message}`,
    );
  });

  test('a missing signal', () => {
    expect(refusal(RACK.replace('S4:', '# S4:'))).toBe(
      `a.yaml:${lineOf('signals:')}: signals.S4: this is missing. Give S4 (the arm is out) a device and a terminal.`,
    );
  });

  test('an unknown driver', () => {
    expect(refusal(RACK.replace('driver: modbus-tcp', 'driver: modbus_tcp'))).toContain(
      `a.yaml:${lineOf('rack: {')}: devices.rack.driver: "modbus_tcp" is not known. Did you mean modbus-tcp?`,
    );
  });
});

test('two names for one unit share its terminals, and another unit does not', () => {
  const withTwin = (unit) =>
    RACK.replace(
      'devices:',
      `devices:\n  twin: { driver: modbus-tcp, host: localhost, port: 5020, unit: ${unit} }`,
    ).replace('Y2: { device: rack, coil: 1', 'Y2: { device: twin, coil: 0');
  expect(refusal(withTwin(1))).toContain('Y1 is already on coil 0');
  expect(load(withTwin(2)).wiring.terminals).toHaveLength(13);
});

test('all the mistakes are listed at once, in the order of their lines', () => {
  const text = RACK.replace('840', '900').replace('http:', 'htp:').replace('coil: 1', 'coil: 0');
  const keys = refusal(text)
    .split('\n')
    .map((line) => line.split(': ')[1]);
  expect(keys).toEqual(['job.sheetMm', 'htp', 'signals.Y2']);
});

test('what is not a configuration is refused plainly', () => {
  const bomb = [...'bcdefghi'].map(
    (name, i) => `${name}: &${name} [${`*${'abcdefgh'[i]},`.repeat(9)}]`,
  );
  expect(refusal(['a: &a [x]', ...bomb].join('\n'))).toContain('aliases (*name) repeat more than');
  expect(refusal('machine: cutter\njob: &a { sheetMm: *a }')).toContain('job.sheetMm');
  expect(refusal('['.repeat(20_000))).toMatch(/^a.yaml:1: /);
  expect(refusal('#'.repeat(2 ** 20 + 1))).toContain('the limit is 1 MB');
  expect(refusal('')).toContain('a.yaml:1: this is empty');
  expect(refusal('PK\x03\x04\0\0')).toContain('this is not text');
  expect(refusalOf(() => loadConfig(folder))).toContain('this is a folder');
  expect(refusalOf(() => loadConfig('absent.yaml'))).toContain(
    'absent.yaml: there is no such file',
  );
});
