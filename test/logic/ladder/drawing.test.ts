import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLadderText } from '../../../src/config/files/text-file.js';
import { layOut } from '../../../src/logic/ladder/drawing/layout.js';
import { watchedIn } from '../../../src/logic/ladder/drawing/power.js';
import { drawLadder, drawNetwork } from '../../../src/logic/ladder/drawing/svg.js';
import { parseLadder } from '../../../src/logic/ladder/parse.js';
import { parse, subroutine } from './plc-rig.js';

const ladderOf = (statements) => parse(`Network 1;${statements}`);
const networkOf = (statements) => ladderOf(statements).blocks[0].networks[0];
const layoutOf = (statements, valueOf?) => layOut(networkOf(statements), {}, valueOf);
const drawn = (network, symbols, valueOf?) =>
  drawNetwork(network, layOut(network, symbols, valueOf));
const places = (statements) =>
  layoutOf(statements)
    .elements.map((e) => `${e.mark}${e.address}@${e.column},${e.row}`)
    .join(' ');
const cellsOf = (e) => Array.from({ length: e.rows }, (_, i) => `${e.column},${e.row + i}`);

describe('the layout', () => {
  it.each([
    ['LD I0.0;O M0.0;AN I0.1;= M0.0', 'I0.0@0,0 M0.0@0,1 /I0.1@1,0 M0.0@2,0'],
    ['LD I0.0;LD I0.1;A I0.2;O I0.3;ALD;= Q0.0', 'I0.0@0,0 I0.1@1,0 I0.2@2,0 I0.3@1,1 Q0.0@3,0'],
    ['LD I0.0;= Q0.0;A I0.1;S Q0.1, 1', 'I0.0@0,0 Q0.0@1,0 I0.1@1,1 SQ0.1@2,1'],
    ['LD I0.0;LPS;EU;= Q0.0;LPP;NOT;= Q0.1', 'I0.0@0,0 P@1,0 Q0.0@2,0 NOT@1,1 Q0.1@2,1'],
    ['LD I0.0;TON T37, 3;LD T37;= Q0.0', 'I0.0@0,0 TONT37@1,0 T37@0,2 Q0.0@1,2'],
    ['LD I0.0;LD I0.1;ED;LD I0.2;CTUD C1, 3', 'I0.0@0,0 I0.1@0,1 N@1,1 I0.2@0,2 CTUDC1@2,0'],
    ['LDW>= VW0, 5;MOVB 1, VB4;INCW VW0', '>=IVW0@0,0 MOV_B@1,0 INC_W@1,2'],
    ['LD I0.0;LD I0.1;EU;ALD;= Q0.0', 'I0.1@0,0 P@1,0 I0.0@2,0 Q0.0@3,0'],
    [
      'LD I0.0;MOVW 1, VW0;AENO;+I 1, VW0;AENO;= Q0.0;= Q0.1',
      'I0.0@0,0 MOV_W@1,0 ADD_I@2,0 Q0.0@3,0 Q0.1@3,1',
    ],
    ['LD I0.0;LPS;SWAP VW0;AENO;= Q0.0;LPP;=I Q0.1', 'I0.0@0,0 SWAP@1,0 Q0.0@2,0 IQ0.1@1,2'],
    [
      'LSCR S0.1;= Q0.0;ANI I0.0;SCRT S0.2;SCRE',
      'SCRS0.1@0,0 Q0.0@0,1 /II0.0@0,2 SCRTS0.2@1,2 SCRE@0,3',
    ],
    ['LDR< AC0, 1.5;JMP 3;LBL 3;NOP', '<RAC0@0,0 JMP3@1,0 LBL3@0,1 NOP0@0,2'],
    ['LD I0.0;END', 'I0.0@0,0 END@1,0'],
    ['END', 'END@0,0'],
    ['LD I0.0;FOR LW0, 1, 5;NEXT', 'I0.0@0,0 FOR@1,0 NEXT@0,2'],
  ])('places %s', (statements, expected) => expect(places(statements)).toBe(expected));

  it.each([
    ['an OR after a coil', 'LD I0.0;= Q0.0;O I0.1;= Q0.1'],
    ['two inverted blocks in series', 'LD I0.0;NOT;LD I0.1;NOT;ALD;= Q0.0'],
    ['a contact read before a coil and used after it', 'LD M0.0;LD I0.0;= M0.0;LPP;= Q0.0'],
    ['a return to an earlier rung', 'LD I0.0;= Q0.0;LD I0.1;= Q0.1;LPP;= Q0.2'],
    ['a network of thousands', `LD I0.0;${'A I0.1;O I0.2;'.repeat(2000)}= Q0.0`],
  ])('lists the statements of %s', (_, statements) => {
    const lines = layoutOf(statements).lines.map((line) => line.replace(/ +/, ' '));
    expect(lines).toEqual(statements.split(';'));
    expect(drawLadder(ladderOf(statements))).toContain('cannot be drawn as ladder');
  });

  it('draws the deepest nesting that it accepts', () => {
    expect(layoutOf(`LD I0.0;${'A I0.1;O I0.2;'.repeat(249)}= Q0.0`).rows).toBe(250);
  });
});

describe('power flow', () => {
  const contact = (...mnemonics) =>
    fc.tuple(fc.constantFrom(...mnemonics), fc.nat(7)).map(([m, bit]) => `${m} I0.${bit}`);
  const step = fc.oneof(contact('A', 'AN', 'O', 'ON'), fc.constantFrom('NOT'));
  const { block, loads } = fc.letrec((tie) => ({
    block: fc.oneof(
      { maxDepth: 4 },
      contact('LD', 'LDN'),
      fc.tuple(tie('block'), step).map((parts) => parts.join(';')),
      fc.tuple(tie('block'), tie('block'), fc.constantFrom('ALD', 'OLD')).map((p) => p.join(';')),
    ),
    loads: fc.oneof(
      { maxDepth: 3 },
      fc.constant('= Q0.0'),
      fc.tuple(tie('block'), tie('loads')).map(([a, b]) => `${a};ALD;${b}`),
      fc.tuple(tie('loads'), step, tie('loads')).map((parts) => parts.join(';')),
      fc
        .tuple(tie('loads'), tie('loads'), tie('loads'))
        .map(([a, b, c]) => `LPS;${a};LRD;${b};LPP;${c}`),
    ),
  }));

  function evaluate(statements, valueOf) {
    const [stack, coils] = [[], []];
    for (const statement of statements.split(';')) {
      const [mnemonic, address] = statement.split(' ');
      const bit = address && Boolean(valueOf(address)) !== mnemonic.endsWith('N');
      if (mnemonic === '=') coils.push(stack.at(-1));
      else if (mnemonic === 'NOT') stack.push(!stack.pop());
      else if (mnemonic === 'LPS') stack.push(stack.at(-1));
      else if (mnemonic === 'LRD') stack[stack.length - 1] = stack.at(-2);
      else if (mnemonic === 'LPP') stack.pop();
      else if (mnemonic.startsWith('LD')) stack.push(bit);
      else {
        const both = [address ? bit : stack.pop(), stack.pop()];
        stack.push(mnemonic.startsWith('A') ? both.every(Boolean) : both.some(Boolean));
      }
    }
    return coils;
  }

  /** Reads the picture as an electrician would: wires conduct, and contacts do so rightwards. */
  function trace({ elements, wires, rows, columns }, valueOf) {
    const live = new Set(Array.from({ length: rows }, (_, row) => `0,${row}`));
    for (let column = 0; column < columns; column++) {
      const at = (row) => `${column},${row}`;
      const here = wires.filter(({ from, to }) => from.column <= column && column <= to.column);
      const uprights = here.filter(({ from, to }) => from.column === to.column);
      for (let pass = 0; pass < uprights.length; pass++) {
        for (const { from, to } of uprights) {
          const points = cellsOf({ ...from, rows: to.row - from.row + 1 });
          if (points.some((point) => live.has(point))) points.forEach((point) => live.add(point));
        }
      }
      for (const { to } of here) {
        if (to.column > column && live.has(at(to.row))) live.add(`${column + 1},${to.row}`);
      }
      for (const { kind, mark, address, row } of elements.filter((e) => e.column === column)) {
        const fed = live.has(at(row));
        const passes = mark === 'NOT' ? !fed : fed && Boolean(valueOf(address)) !== (mark === '/');
        if (kind === 'contact' && passes) live.add(`${column + 1},${row}`);
      }
    }
    return live;
  }

  it('reaches the same coils as the statements do, in their order, with no overlaps', () => {
    let count = 0;
    const rungs = fc.array(fc.tuple(block, loads), { minLength: 1, maxLength: 2 });
    const property = fc.property(rungs, fc.nat(255), (parts, inputs) => {
      const statements = parts.flat().join(';');
      const valueOf = (address) => (inputs >> Number(address.at(-1))) & 1;
      const layout = layoutOf(statements, valueOf);
      if (layout.kind !== 'rungs') return;
      count++;
      const coils = layout.elements.filter((e) => e.kind === 'coil').sort((a, b) => a.row - b.row);
      const expected = evaluate(statements, valueOf);
      expect(coils.map((coil) => coil.inputs[0].powered)).toEqual(expected);
      const live = trace(layout, valueOf);
      expect(coils.map(({ column, row }) => live.has(`${column},${row}`))).toEqual(expected);
      const cells = layout.elements.flatMap(cellsOf);
      expect(new Set(cells).size).toBe(cells.length);
    });
    fc.assert(property, { seed: 200, numRuns: 500 });
    expect(count).toBeGreaterThan(100);
  });

  it('shows the numbers in memory, a real as a real, and no power in a network that did not run', () => {
    const network = networkOf('LDR> VD0, 1.0;NOT;NOT;DTR AC0, VD4');
    const values = { VD0: 0x3fc00000, ACD0: -7, VD4: 0x3dcccccd };
    const [ran, skipped] = [true, false].map((hasRun) =>
      layOut(network, {}, (at) => values[at], hasRun),
    );
    expect([ran.elements[0].address, ...ran.elements[3].notes]).toEqual([
      'VD0 = 1.5',
      'IN AC0 = -7',
      'OUT VD4 = 0.1',
    ]);
    expect([ran, skipped].map(({ elements }) => elements.map((e) => e.inputs[0].powered))).toEqual([
      [true, true, false, true],
      [false, false, false, false],
    ]);
  });

  it('tells a timer’s bit from its count, and asks only for the listed addresses', () => {
    const statements = 'LDW> T37, -1;AB> VB0, 127;AN T37;= Q0.0;TON T37, VW2;INCW VW4';
    const values = { 'T37.value': 4, VB0: 200, T37: 0, 'Q0.0': 1, VW2: 5, VW4: 0 };
    const asked = new Set();
    const { elements } = layoutOf(statements, (address) => asked.add(address) && values[address]);
    expect(elements.map((e) => e.on)).toEqual([true, true, true, true, false, true]);
    expect([...watchedIn([networkOf(statements)]).keys()]).toEqual([...asked]);
    expect([...asked]).toEqual(Object.keys(values));
  });
});

describe('the SVG', () => {
  const network = networkOf('LD I0.0;= Q0.0');

  it('marks power only when it is given values', () => {
    expect(drawn(networkOf('LDN I0.0;NOT;= Q0.0'), {})).not.toMatch(/ (powered|on)"/);
    expect(drawn(network, {}, () => 1)).toMatch(/"coil on"><path class="wire powered"/);
    expect(drawn(network, {}, () => 0)).toMatch(/"coil"><path class="wire"/);
  });

  it('makes room in a call for all its parameters', () => {
    const names = [...'ABCDEFGHIJKLMNOP'];
    const table = `VAR_INPUT;${names.map((name) => `${name}:BYTE`).join(';')};END_VAR`;
    const svg = drawLadder(parse(`LD I0.0;CALL 0${', 7'.repeat(16)};${subroutine(0, table)}`));
    const [top, height] = /<rect class="shape" x="\d+" y="(\d+)" width="\d+" height="(\d+)"/
      .exec(svg)
      .slice(1)
      .map(Number);
    const lines = [...svg.matchAll(/class="pin" x="\d+" y="(\d+)"/g)].map(([, y]) => Number(y));
    expect(lines).toHaveLength(17);
    expect(lines.every((y, at) => y >= (lines[at - 1] ?? top) + 14 && y < top + height)).toBe(true);
  });

  it('keeps titles, comments and names as text', () => {
    const words = '<b>a\u0000\u001b\uffff\ud800 & ñ';
    const svg = drawn({ ...network, title: words, comment: words }, { 'I0.0': words });
    expect(svg.split('&lt;b&gt;a &amp; ñ')).toHaveLength(4);
  });

  it.each([
    ['words', 'palabra '.repeat(40), 4],
    ['Chinese, which is twice as wide and has no spaces', '电'.repeat(120), 3],
  ])('wraps a comment in %s', (_, comment, lines) => {
    expect(drawn({ ...network, comment }, {}).match(/"comment"/g)).toHaveLength(lines);
  });

  it.each(['cutter', 'cutter-starter', 'press'])('of ladder/%s.awl is all rungs', (name) => {
    const svg = drawLadder(
      parseLadder([{ file: name, source: readLadderText(`ladder/${name}.awl`) }]),
    );
    expect(svg).not.toContain('class="statement"');
  });
});
