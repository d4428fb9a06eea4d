// Sequences and files as people type them.
import { expect, test } from 'vitest';
import { ladderCheck } from '../../../src/cli/ladder.js';
import { configFrom, loadConfig } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { configOf } from '../../../src/sim/scenario/write.js';
import { file, printedBy, refusalOf } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';

const CYLINDERS = 'cylinders: { A: { travel: 500ms }, B: { travel: 300ms } }';
const read = (...lines) =>
  loadConfig(file(['machine:', '  name: punch', ...lines.map((line) => `  ${line}`)].join('\n')))
    .program.description;
const withCycle = (cycle, ...more) =>
  read(CYLINDERS, 'job: { dwell: 1s, hits: 2 }', `cycle: ${cycle}`, ...more);

function spelt({ steps, blocks, cycle }, items = cycle) {
  const parts = items.map((item) =>
    typeof item === 'number'
      ? [steps[item].actions.join(''), steps[item].for ?? ''].join('')
      : `{${spelt({ steps, blocks }, item.items)}}${blocks[item.block].times}`,
  );
  return parts.join(' ');
}

test.each([
  ['A+ B+ 2s B- A-', 'A+ B+ 2000 B- A-'],
  ['A+ T=2s A-', 'A+ 2000 A-'],
  ['A+, t = 1,5 seg, A-', 'A+ 1500 A-'],
  ['A+ 0.5 s A- 200ms', 'A+ 500 A- 200'],
  ['A+ T=dwell A-', 'A+ dwell A-'],
  ['(A+ 2s) A-', 'A+2000 A-'],
  ['[A+, { pause: 2s }, 1s, A-]', 'A+ 2000 1000 A-'],
  ['A+ (B+ B-)x3 A-', 'A+ {B+ B-}3 A-'],
  ['A+ (B+ 1s B-) × hits A-', 'A+ {B+ 1000 B-}hits A-'],
  ['A+ 3x(B+B-) A-', 'A+ {B+ B-}3 A-'],
  ['(A+ (B+ B-)X2 A-) x 3', '{A+ {B+ B-}2 A-}3'],
  ['([A+ B+] (A- B-))*2', '{A+B+ A-B-}2'],
  ['"[A+ B+] [B- A-]"', 'A+B+ B-A-'],
  ['A+ B+ [B- A-]', 'A+ B+ B-A-'],
  ['[A+, B+, B-, A-]', 'A+ B+ B- A-'],
  ['[A+, B+, (A-, B-)]', 'A+ B+ A-B-'],
  ['[A+, (B+, B-)x2, A-]', 'A+ {B+ B-}2 A-'],
  ...[...'‐‑‒–—−－⁻\u00ad'].map((dash) => [`A+ B＋ B${dash}\u200b A${dash}`, 'A+ B+ B- A-']),
])('the cycle %s is %s', (cycle, meant) => {
  const description = withCycle(cycle);
  expect([spelt(description), description.ambiguities]).toEqual([meant, []]);
});

test('a name that looks like a time or a count keeps its meaning', () => {
  expect(spelt(withCycle('A+ B+ 2s (A- B-) x3', 'outputs: [2s, x3]'))).toBe('A+ B+ 2s A-B- x3');
  expect(
    withCycle('[{ if: A+ }, { else: A- }, { parallel: [A-, B-] }]').steps.map(({ name }) => name),
  ).toEqual(['if', 'else', 'parallel']);
});

test.each([
  ['A+, B+, A-B-', 'A+ B+ (A- B-)'],
  ['A+B+, A-B-', '(A+ B+) (A- B-)'],
  ['A+; B+; A-, B-', 'A+ B+ (A- B-)'],
  ['A+ B+ A-B-', 'A+ B+ (A- B-)'],
  ['[A+, B+, A- B-]', '(A- B-)'],
])('%s stays four steps, with a warning that shows %s', (cycle, grouped) => {
  const { steps, ambiguities } = withCycle(cycle);
  expect([steps.length, ambiguities]).toEqual([4, [expect.stringContaining(`write "${grouped}"`)]]);
});

test.each(['A+B+B-A-', 'A+ A-, B+ B-', '[A+, B+ B-, A-]'])('%s draws no warning', (cycle) => {
  expect(withCycle(cycle).ambiguities).toEqual([]);
});

const BRANCHES = 'branches that run independently are left out';

test.each([
  [
    '[A+ B+] [B- A-]',
    'a.yaml:5: not valid YAML: a value ends at its closing bracket or quote, and more follows here. Put all of it in quotes',
  ],
  ['A+ 2 A-', 'has no unit. Write 2ms or 2s.'],
  ['A+ (B+ B-) A-', 'repeat them, as in (B+ B-)x3'],
  ['A+ (B+ B-)x0 A-', 'Write a whole number from 1 to 30000'],
  ['A+ (B+ B- A-', 'a bracket is left open'],
  ['A+ ± A-', '"±" (U+00B1) is out of place'],
  ['\n    – A+\n    – A-', 'type it again as a plain "-"'],
  [`${'('.repeat(500)}A+`, 'too many brackets'],
  ['A+ A- || B+ B-', BRANCHES],
  ['"[(A+ A-) (B+ B-)]"', BRANCHES],
  ['[{ parallel: [A+ A-, B+ B-] }]', BRANCHES],
  ['[{ ramas: [[A+, A-], [B+, B-]] }]', BRANCHES],
  ['A+ A-\n  cycle2: B+ B-', BRANCHES],
  ['[{ repetir: 3, pasos: A+ A- }]', 'Write "repeat" for "repetir", "steps" for "pasos".'],
  ['A+ A-\n  again: a0 y b0', '"y" is out of place in this condition. Write "and" for it.'],
  ['A+ A-\n  again: no a1', 'To negate a signal, write "not".'],
  ['A+ A-\n  home: A- 2s', 'this is the order in which cylinders come home'],
])('the cycle %s is refused with its cure', (cycle, message) => {
  expect(refusalOf(() => withCycle(cycle))).toContain(message);
});

test('Spanish keys are told their English', () => {
  expect(refusalOf(() => loadConfig(file('máquina:\n  nombre: prensa1\n  ciclo: A+ A-')))).toBe(
    'a.yaml:1: keys are in English (las claves van en inglés). Write "machine" for "máquina", "name" for "nombre", "cycle" for "ciclo".',
  );
  expect(refusalOf(() => read('cylinders: { A: { Recorrido: 1s } }'))).toContain(
    'Write "travel" for "Recorrido"',
  );
});

test('kinds, valves and actions may be in Spanish', () => {
  const { inputs, cylinders, alarms } = read(
    'inputs: { M: Pulsador, N: boton, P: paro, L: llave, S: { kind: final de carrera } }',
    'cylinders: { A: { travel: 1s, valve: centros cerrados }, B: { travel: 1s, valve: centre‑closed } }',
    'alarms: { sin‑aire: { when: S, action: aviso } }',
    'start: M',
    'cycle: A+ A-',
  );
  expect(inputs.slice(0, 5).map(({ kind }) => kind)).toEqual([
    'button',
    'button',
    'stop',
    'setup',
    'sensor',
  ]);
  expect(cylinders.map(({ valve }) => valve)).toEqual(['centre-closed', 'centre-closed']);
  expect(alarms).toMatchObject([{ code: 'sin-aire', action: 'warn' }]);
});

test('ninguno, ninguna and no mean no sensor, unless one of that name is listed', () => {
  const machine = {
    name: 'punch',
    cylinders: {
      A: { travel: '1s', home: 'Ninguna', out: 'ninguno' },
      B: { travel: '1s', out: 'no' },
    },
    cycle: 'A+ B+ B- A-',
  };
  const sensorsOf = ({ program }) =>
    program.description.cylinders.flatMap(({ sensors }) => [sensors.home, sensors.out]);
  expect(sensorsOf(configFrom({ machine }))).toEqual([null, null, 'b0', null]);
  const listed = [null, null, 'b0', 'no'];
  expect(sensorsOf(configFrom({ machine: { ...machine, inputs: { no: 'sensor' } } }))).toEqual(
    listed,
  );

  const names = ['Start', 'Stop', 'b0', 'no', 'YA', 'YB'];
  const signals = Object.fromEntries(
    names.map((name, at) => [name, { device: 'pi', pin: at + 4 }]),
  );
  const wired = configFrom({ machine, devices: { pi: { driver: 'gpio' } }, signals });
  expect(sensorsOf(wired)).toEqual(listed);
  expect(sensorsOf(configFrom(configOf(machineOf(wired.program), wired.program)))).toEqual(listed);
});

test('a simulated sensor comes on once its condition has lasted, and goes off at once', () => {
  const inputs = { Eye: { simulated: { when: 'Belt', after: '800ms' } } };
  const machine = {
    name: 'belt',
    inputs,
    outputs: ['Belt'],
    cycle: [{ do: 'Belt', until: 'Eye' }],
  };
  const sim = runnerOf({ machine, debounce: '0ms' }).wait(100).press('Start', 500).press('Stop');
  sim.press('Start').until({ parts: 1 }).wait(4);
  expect([sim.edges('Belt', false)[1] - sim.edges('Belt', true)[1], sim.status.inputs.Eye]).toEqual(
    [800, false],
  );
});

const S7_300 =
  'ORGANIZATION_BLOCK OB 1\nBEGIN\nNETWORK\nTITLE =\n      A     I      0.0; \n      =     Q      4.0; \nEND_ORGANIZATION_BLOCK';

test.each([
  [
    'old.mwp',
    Buffer.alloc(2000),
    'a Micro/WIN project, not a listing. Open it in STEP 7-Micro/WIN, choose File > Export',
  ],
  ['large.MWP', Buffer.alloc(2_000_000, 1), 'a Micro/WIN project'],
  ['old.smart', Buffer.from('\x01\x02\x03\0\0'), 'a Micro/WIN SMART project'],
  ['old.s7p', Buffer.alloc(10), 'a project for an S7-300'],
  ['ob1.awl', S7_300, 'ob1.awl:5: this is a listing for an S7-300'],
  [
    'fc1.awl',
    'FUNCTION FC 1 : VOID\nBEGIN\nEND_FUNCTION',
    'fc1.awl:1: this is a listing for an S7-300',
  ],
  ['de.awl', 'Netzwerk 1\nU E 0.0\nL S5T#2S\nSE T 1', 'de.awl:2: this is a listing for an S7-300'],
])('the program file %s is told what it is', (name, content, message) => {
  expect(refusalOf(() => ladderCheck(file(content, name)))).toContain(message);
});

test('the advice on a trim pot names that pot', () => {
  const path = file('Network 1\nLD SM0.0\nMOVB SMB29, VB10', 'pot.awl');
  expect(printedBy(() => ladderCheck(path)).text).toContain('as in "SMB29 128"');
});
