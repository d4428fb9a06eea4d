// Tables, scan by scan, for the run interlocks of described machines.
import { describe, expect, test } from 'vitest';
import { described, MIXER, RIVETER, withOwnProgram } from './machine-kinds.js';
import { verdictsOf } from './verdicts.js';

const RULES = {
  fresh: /fresh press, at home|freshly pressed/,
  homing: /away from home/,
  hold: /letting go/,
  finished: /finished step/,
  step: /in Manual/,
  stop: /during a stop/,
};

/**
 * Each scan gives `!` and the rule broken, or else the step. After the step come `+` for a counted
 * part, `?` if a cylinder may be away from home, `*` in step mode, and the reason why a run ended.
 */
function shown(broken, run) {
  if (broken) return `!${Object.keys(RULES).find((name) => RULES[name].test(broken.rule.en))}`;
  const marks = [run.hasCounted && '+', run.isNotHomed && '?', run.isStepping && '*'];
  const ended = run.ended && `:${run.ended.split(' ').at(-1)}`;
  return [run.step, ...marks, ended].filter(Boolean).join('');
}

function table(title, machine, usual, rows) {
  test.each(rows)(`${title} %s`, (_, script, expected, given = {}) => {
    expect(verdictsOf(machine(), usual, script, given, shown)).toBe(expected);
  });
}

const STAMP = {
  name: 'stamp',
  inputs: { Start: 'button', Stop: 'stop', Manual: 'manual', Part: 'sensor' },
  cylinders: { A: { travel: '500ms' }, B: { travel: '500ms' } },
  cycle: [{ clamp: 'A+' }, { stamp: 'B+' }, { lift: 'B-' }, { open: 'A-' }],
};
const stamp =
  (changes = {}) =>
  () =>
    described({ ...STAMP, ...changes });
const [A_OUT, BOTH_OUT] = ['a1 -a0', 'a1 -a0 b1 -b0'];
const CLAMPED = ', Start YA';
const OPENING = `${CLAMPED}, ${A_OUT} YA YB, ${BOTH_OUT} YA, ${A_OUT}`;
const TO_OPEN = 'idle clamp stamp lift open';

describe('the run interlock of a cycle', () => {
  table('', stamp(), 'a0 b0', [
    ['follows a cycle and counts it', `${OPENING}, , `, `${TO_OPEN} idle+:done idle`],
    ['waits in a step for its sensor', `${OPENING}, ${A_OUT}`, `${TO_OPEN} open`],
    ['waits for the outputs of the next step', `${CLAMPED}, ${A_OUT} YA`, 'idle clamp clamp'],
    ['takes no output of a lamp for a step', `${CLAMPED}, YA FaultLamp`, 'idle clamp clamp'],
    [
      'refuses a second cycle on one press',
      `${OPENING}, Start, Start YA`,
      `${TO_OPEN} idle+:done !fresh`,
    ],
    ['refuses a cycle that follows at once', `${OPENING}, YA`, `${TO_OPEN} !fresh`],
    [
      'refuses an output that the cycle is done with',
      `${CLAMPED}, ${A_OUT} YA YB, ${BOTH_OUT} YA, ${A_OUT} YA YB`,
      'idle clamp stamp lift !fresh',
    ],
    [
      'ends a run whose program drops every output',
      `${CLAMPED}, , YA`,
      'idle clamp idle:program !fresh',
    ],
    ['ends a run at a stop', `${CLAMPED}, Stop, YA`, 'idle clamp idle !fresh'],
    ['keeps a permit until motion comes', ', Start, , 2999 YA', 'idle idle idle clamp'],
    ['but not for longer than startWithin', ', Start, , 3000 YA', 'idle idle idle !fresh'],
    [
      'times each permit by itself',
      ', Start, , 3000, Start, 2999 YA',
      'idle idle idle idle idle clamp',
    ],
    [
      'and the next run by itself',
      `, Start, 2000 YA, Stop, , Start, 2000 YA`,
      'idle idle clamp idle idle idle clamp',
    ],
    [
      'takes a press in the scan in which a permit expires',
      ', Start, , 3000 Start YA',
      'idle idle idle clamp',
    ],
    ['uses a permit once', `${CLAMPED}, Start, YA`, 'idle clamp idle:program !fresh'],
    ['withdraws a permit away from home', ', Start, -a0, YA', 'idle idle idle !fresh'],
    ['takes no press that was armed away from home', '-a0, Start YA', 'idle !fresh'],
    [
      'stops a logic that misses a halt, once',
      `${CLAMPED}, halt, YA, YA`,
      'idle clamp idle taken !fresh',
    ],
    [
      'forgets the halt at the next start',
      'halt, , Start YA, , YA',
      'idle idle clamp idle:program !fresh',
    ],
    [
      'faults a second cycle even under finish',
      `${OPENING}, finish, YA`,
      `${TO_OPEN} idle+:done !fresh`,
    ],
    [
      'homes by its springs, and counts no part',
      '-a0, -a0 Start, -a0, ',
      'idle homing homing idle:homed',
    ],
    ['refuses a move out while homing', '-a0, -a0 Start YA', 'idle !homing'],
    [
      'needs no press for each step of homing',
      'Manual -a0, Manual -a0 Start, Manual, Manual',
      'idle homing homing idle:homed',
    ],
  ]);

  const STEPPING = 'Manual, Manual Start YA, Manual YA';
  table('in step mode', stamp(), 'a0 b0', [
    [
      'takes a step on a fresh press',
      `${STEPPING}, Manual Start ${A_OUT} YA YB`,
      'idle clamp clamp* stamp*',
    ],
    [
      'refuses a step with no press',
      `${STEPPING}, Manual ${A_OUT} YA YB`,
      'idle clamp clamp* !step',
    ],
    [
      'refuses a step on a held button',
      `Manual, Manual Start YA, Manual Start ${A_OUT} YA YB`,
      'idle clamp !step',
    ],
    [
      'frees nothing by the selector',
      `${STEPPING}, YA, ${A_OUT} YA YB`,
      'idle clamp clamp* clamp* !step',
    ],
    [
      'goes on by itself after a press in Auto',
      `${STEPPING}, Start ${A_OUT} YA YB, ${BOTH_OUT} YA`,
      'idle clamp clamp* stamp lift',
    ],
    [
      'ends the last step only on a press',
      `${OPENING}, Manual, Manual, Manual Start`,
      `${TO_OPEN} open* open* idle+*:done`,
    ],
    ['lets a program end its run', `${STEPPING}, Manual`, 'idle clamp clamp* idle*:program'],
  ]);

  table('with a condition', stamp({ start: { when: 'Part' } }), 'a0 b0', [
    ['starts only when it holds', 'Part, Part Start YA', 'idle clamp'],
    ['withdraws a permit when it fails', 'Part, Part Start, , Part YA', 'idle idle idle !fresh'],
    ['homes without it', '-a0, -a0 Start', 'idle homing'],
  ]);

  table('with again', stamp({ again: 'Part' }), 'a0 b0', [
    [
      'counts a cycle and begins the next',
      `${OPENING}, Part YA, Part YA`,
      `${TO_OPEN} clamp+ clamp`,
    ],
    ['refuses the next once the condition fails', `${OPENING}, YA`, `${TO_OPEN} !fresh`],
    ['stops a logic that misses a finish', `${OPENING}, Part finish YA`, `${TO_OPEN} taken`],
    [
      'takes no finish from homing',
      '-a0, -a0 Start, , finish, YA',
      'idle homing homing idle:homed !fresh',
    ],
    [
      'nor from a step in mid-cycle',
      `${CLAMPED}, finish ${A_OUT} YA YB, Stop, YA`,
      'idle clamp stamp idle !fresh',
    ],
  ]);

  const timed = (time) =>
    stamp({
      cycle: [{ clamp: 'A+' }, { wait: { for: time } }, { rest: { for: time } }, { open: 'A-' }],
    });
  const WAITING = `${CLAMPED}, ${A_OUT} YA`;
  table('where outputs do not show a step', timed('1s'), 'a0 b0', [
    [
      'times each step by itself',
      `${WAITING}, 999 ${A_OUT} YA, 1 ${A_OUT} YA, 999 ${A_OUT} YA`,
      'idle clamp wait wait rest rest',
    ],
    [
      'stays in the step under other outputs',
      `${WAITING}, 1000 ${A_OUT} YA YB`,
      'idle clamp wait wait',
    ],
    [
      'waits for a press in step mode',
      `${WAITING}, Manual ${A_OUT} YA, 1000 Manual ${A_OUT} YA, Manual Start ${A_OUT} YA`,
      'idle clamp wait wait* wait* rest*',
    ],
  ]);
  table('under a program with shorter times', timed('1s'), 'a0 b0', [
    [
      'passes over the steps that show nothing',
      `${WAITING}, ${A_OUT}, `,
      'idle clamp wait open idle+:done',
    ],
  ]);

  const cooling = (changes = {}) =>
    stamp({
      cycle: [
        { clamp: 'A+' },
        { open: 'A-' },
        { cool: { for: '3s' } },
        { rest: { until: 'Part' } },
      ],
      ...changes,
    });
  const COOLING = `${CLAMPED}, ${A_OUT}, , `;
  const TO_COOL = 'idle clamp open cool cool';
  table('in a last wait, which the program may have ended', cooling(), 'a0 b0', [
    [
      'counts the part and begins the next on a fresh press',
      `${COOLING}, Start YA`,
      `${TO_COOL} clamp+`,
    ],
    ['and in the step after it', `${COOLING}, 3000, Start YA`, `${TO_COOL} rest clamp+`],
    ['and in step mode', `${COOLING}, Manual, Manual Start YA`, `${TO_COOL} cool* clamp+`],
    ['waits on if the program does', `${COOLING}, Start, `, `${TO_COOL} cool cool`],
    ['keeps no permit from that press', `${COOLING}, Start, YA`, `${TO_COOL} cool !fresh`],
    ['begins nothing with no press', `${COOLING}, YA`, `${TO_COOL} !fresh`],
    ['nor away from home', `${COOLING}, -b0, -b0 Start YA`, `${TO_COOL} cool !fresh`],
    ['nor before the wait', `${CLAMPED}, ${A_OUT}, Start YA`, 'idle clamp open !fresh'],
    ['counts no part for a homing', '-a0, -a0 Start, , Start YA', 'idle homing homing clamp'],
    [
      'takes no press for a cycle that was armed only for a step',
      `${COOLING}, Manual -b0, Manual Start YA`,
      `${TO_COOL} cool* !fresh`,
    ],
  ]);
  table(
    'in a last wait',
    cooling({ cycle: [{ wait: { until: 'Part' } }, 'A+ A-', { cool: { for: '3s' } }] }),
    'a0 b0',
    [
      [
        'begins nothing if the first step moves nothing',
        `, Start, Part YA, ${A_OUT}, , , Start YA`,
        'idle wait step2 step3 cool cool !fresh',
      ],
    ],
  );

  table('in a last wait with again', cooling({ again: 'Part' }), 'a0 b0', [
    ['stays in step mode', `${COOLING}, Manual, Manual Start YA`, `${TO_COOL} cool* clamp+*`],
  ]);
  const quiet = (...steps) => stamp({ cycle: [{ clamp: 'A+' }, ...steps] });
  const [OPEN, COOL, REST] = [{ open: 'A-' }, { cool: { for: '3s' } }, { rest: { until: 'Part' } }];
  const STAMPING = [{ stamp: 'B+' }, { lift: 'B-' }];
  table('begins no new cycle in a last step with no time', quiet(OPEN, REST), 'a0 b0', [
    ['', `${COOLING}, Start YA`, 'idle clamp open rest rest !fresh'],
  ]);
  table('begins no new cycle in a wait', quiet(OPEN, COOL, ...STAMPING, REST), 'a0 b0', [
    ['that is not the last', `${COOLING}, Start YA`, `${TO_COOL} !fresh`],
    [
      'nor after the moves that follow it',
      `${COOLING}, 3000 YB, b1 -b0, , , Start YA`,
      `${TO_COOL} stamp lift rest rest !fresh`,
    ],
  ]);
  const timedReturn = stamp({
    cylinders: { A: { travel: '500ms', home: 'none' } },
    cycle: [{ clamp: 'A+' }, { open: { do: 'A-', for: '3s' } }],
  });
  table('in a last wait for a cylinder with no sensor', timedReturn, '', [
    [
      'begins nothing while it returns',
      `${CLAMPED}, a1, 400, Start YA`,
      'idle clamp open open !fresh',
    ],
    ['but once it has', `${CLAMPED}, a1, 500, Start YA`, 'idle clamp open open clamp+'],
  ]);
  table('with a repeat of waits', quiet({ repeat: 3, steps: [COOL] }, OPEN), 'a0 b0', [
    ['does not count it out', `${WAITING}, ${A_OUT}`, 'idle clamp cool idle:program'],
    [
      'and stays in it under other outputs',
      `${WAITING}, ${A_OUT} YA YB, 3000 ${A_OUT} YA YB, ${A_OUT} YA, 3000 ${A_OUT} YA`,
      'idle clamp cool cool cool cool cool',
    ],
  ]);

  const waitingForPart = stamp({
    start: { holdThrough: 'clamp' },
    cycle: [{ clamp: { do: 'A+', until: 'Part' } }, ...STAMPING, OPEN],
    rules: [{ start: 'B+', onlyIf: 'Part' }],
  });
  table('in step mode, with a step that drops nothing,', waitingForPart, 'Manual a0 b0', [
    [
      'needs the hands until it is done',
      `${CLAMPED}, Start ${A_OUT} YA, ${A_OUT} YA`,
      'idle clamp clamp* !hold',
    ],
    [
      'waits on if a rule forbids the next',
      `${CLAMPED}, Part ${A_OUT} YA, Start ${A_OUT} YA`,
      'idle clamp clamp* clamp*',
    ],
  ]);

  const lifting = stamp({
    outputs: ['Hoist', 'Fan'],
    cycle: [
      { raise: { do: ['Hoist', 'Fan+'], until: 'Part' } },
      { weld: { do: 'A+', for: '1s' } },
      { open: ['A-', 'Fan-'] },
    ],
  });
  const RAISED = ', Start Hoist Fan, Hoist Fan, Part Fan';
  table('in step mode, once a step is finished,', lifting, 'Manual a0 b0', [
    ['lets its outputs go off with no press', `${RAISED}, Fan`, 'idle raise raise* raise* raise*'],
    ['refuses one that stays on', ', Start Hoist Fan, Part Hoist Fan', 'idle raise !finished'],
    ['or that comes on again', `${RAISED}, Hoist Fan`, 'idle raise raise* raise* !fresh'],
    [
      'goes on though the sensor is off again',
      `${RAISED}, Start Fan YA`,
      'idle raise raise* raise* weld*',
    ],
    [
      'lets a program finish sooner',
      ', Start Hoist Fan, Fan, Start Fan YA',
      'idle raise raise* weld*',
    ],
    [
      'refuses a held output that the next step would switch off',
      `${RAISED}, Start Fan YA, 999 ${A_OUT} Fan YA, 1 ${A_OUT} Fan YA`,
      'idle raise raise* raise* weld* weld* !finished',
    ],
  ]);

  table('on a 100 ms timer', timed('400s'), 'a0 b0', [
    [
      'sees the end a scan late, as the S7-200 does',
      `${WAITING}, 400000 ${A_OUT} YA, ${A_OUT} YA`,
      'idle clamp wait wait rest',
    ],
  ]);

  table(
    'whose first step moves nothing',
    stamp({ cycle: [{ wait: { until: 'Part' } }, 'A+ B+ B- A-'] }),
    'a0 b0',
    [
      ['begins with the press', ', Start, , Part YA', 'idle wait wait step2'],
      ['waits for the outputs of the second', ', Start, Part, Part YA', 'idle wait wait step2'],
    ],
  );

  const repeated = stamp({
    cycle: [
      { clamp: 'A+' },
      { repeat: 2, steps: [{ stamp: 'B+' }, { lift: 'B-' }] },
      { open: 'A-' },
    ],
  });
  const STROKE = `${A_OUT} YA YB, ${BOTH_OUT} YA`;
  table('with a repeat', repeated, 'a0 b0', [
    [
      'counts its iterations',
      `${CLAMPED}, ${STROKE}, ${STROKE}, ${A_OUT}, `,
      'idle clamp stamp lift stamp lift open idle+:done',
    ],
    [
      'refuses one too many',
      `${CLAMPED}, ${STROKE}, ${STROKE}, ${A_OUT} YA YB`,
      'idle clamp stamp lift stamp lift !fresh',
    ],
  ]);

  const pulsed = stamp({
    outputs: ['Blow', 'Oil'],
    cycle: [
      { oil: { do: 'Oil', for: '1s' } },
      { clamp: 'A+' },
      { blow: { do: 'Blow', for: '1s' } },
      'B+ B- A-',
    ],
  });
  table('with outputs for one step', pulsed, 'a0 b0', [
    ['lets a step switch its own on again', ', Start Oil, Blow, Oil Blow', 'idle oil oil oil'],
    ['lets a later one come early', ', Start Oil, 1000 YA, YA YB', 'idle oil clamp clamp'],
    ['refuses an earlier one', ', Start Oil, 1000 YA, YA Oil', 'idle oil clamp !fresh'],
    [
      'lets an earlier one stay on',
      `, Start Oil, Oil YA, 1000 ${A_OUT} Oil YA`,
      'idle oil oil oil',
    ],
  ]);

  const clampFirst = stamp({
    outputs: ['Blow'],
    cycle: [{ clamp: 'A+' }, { do: 'Blow', for: '1s' }, 'B+ B- A-'],
  });
  table('whose first output comes late', clampFirst, 'a0 b0', [
    ['takes that for no new cycle', ', Start YB, YA YB', 'idle clamp clamp'],
  ]);

  const twice = (name) => ({ repeat: 2, steps: [{ [name]: { until: true } }] });
  const twoRepeats = stamp({ cycle: [{ clamp: 'A+' }, twice('one'), twice('two'), 'B+ B- A-'] });
  table('with two repeats', twoRepeats, 'a0 b0', [
    [
      'refuses a cycle that follows at once',
      `${CLAMPED}${`, ${A_OUT} YA`.repeat(4)}, ${STROKE}, ${A_OUT}, YA`,
      'idle clamp one one two two step4 step5 step6 !fresh',
    ],
  ]);

  const unsensed = (valve) =>
    stamp({
      cylinders: { A: { travel: '500ms', home: 'none', out: 'none', valve } },
      cycle: [{ out: 'A+' }, { stay: { until: 'Part' } }, { back: 'A-' }],
    });
  table('with no sensors', unsensed('monostable'), '', [
    [
      'times each stroke',
      `${CLAMPED}, 499 YA, 1 YA, Part, 499, 1`,
      'idle out out stay back back idle+:done',
    ],
    [
      'gives the spring its time after a stop',
      `${CLAMPED}, Stop, 499, 1, Start YA`,
      'idle out idle? idle? idle out',
    ],
    ['only homes until then', `${CLAMPED}, Stop, , Start YA`, 'idle out idle? idle? !homing'],
    [
      'gives it no more time once homing has begun',
      `${CLAMPED}, Stop, 200, 100 Start, 400`,
      'idle out idle? idle? homing? homing?',
    ],
    [
      'is homed once homing ends',
      `${CLAMPED}, Stop, , Start, 500`,
      'idle out idle? idle? homing? idle:homed',
    ],
  ]);
  table('with no sensors and no spring', unsensed('bistable'), '', [
    [
      'is never homed by time alone',
      ', 9000, Start YA0, 499 YA0, 1',
      'idle? idle? homing? homing? idle:homed',
    ],
  ]);

  const HELD = ', L R Y1';
  table('with two hands', () => described(RIVETER), 'Part a0 b0', [
    ['allows the second hand its time', ', L, 499 L R Y1', 'idle idle clamp'],
    ['and no more', ', L, 500 L R Y1', 'idle idle !fresh'],
    ['ends the run when a hand comes off', `${HELD}, L`, 'idle clamp idle:off'],
    ['even if the step is done', `${HELD}, ${A_OUT} Y1`, 'idle clamp !hold'],
    [
      'lets go after the holdThrough step',
      `${HELD}, L R ${A_OUT} Y1 YB, L R ${BOTH_OUT} Y1, ${BOTH_OUT} Y1`,
      'idle clamp rivet lift lift',
    ],
    [
      'lets go in step mode once a step is done',
      `${HELD}, Manual ${A_OUT} Y1`,
      'idle clamp clamp*',
    ],
    [
      'stops a program that left the holdThrough step before its sensor',
      `${HELD}, L R ${A_OUT} Y1 YB, L R ${A_OUT} Y1, ${A_OUT} Y1`,
      'idle clamp rivet lift taken',
    ],
    [
      'and lets go once that sensor has come',
      `${HELD}, L R ${A_OUT} Y1 YB, L R ${A_OUT} Y1, L R ${BOTH_OUT} Y1, ${BOTH_OUT} Y1`,
      'idle clamp rivet lift lift lift',
    ],
    [
      'and asks for no hands in the next run',
      `${HELD}, L R ${A_OUT} Y1 YB, L R ${A_OUT} Y1, Stop, ${A_OUT}, ${A_OUT} L R, ${A_OUT} Y2`,
      'idle clamp rivet lift idle idle homing homing',
    ],
    ['but not before', `${HELD}, Manual Y1`, 'idle clamp !hold'],
    [
      'begins no cycle while homing drives a cylinder',
      '-a0, -a0 L R, -a0 Y2, Y2, L R Y2 Blow',
      'idle homing homing homing !fresh',
    ],
    [
      'homes one cylinder after the other',
      '-a0 -b0, -a0 -b0 L R, -a0 Y2, ',
      'idle homing homing idle:homed',
    ],
  ]);

  const timedRam = stamp({
    cylinders: { A: { travel: '500ms', out: 'none' }, B: { travel: '100ms', out: 'none' } },
    outputs: ['Blow'],
    start: { holdThrough: 'down' },
    cycle: [{ down: 'A+' }, { blow: { do: 'Blow', for: '9s' } }, { mark: 'B+' }, '(A- B-)'],
  });
  const HURRIED = ', Start YA, Start -a0 YA Blow';
  table('with a ram that has no sensor', timedRam, 'a0 b0', [
    ['holds the hands for its travel', `${HURRIED}, 498 -a0 YA Blow`, 'idle down blow taken'],
    ['and no longer', `${HURRIED}, 500 -a0 YA Blow`, 'idle down blow blow'],
    [
      'even if a quicker stroke follows',
      `${HURRIED}, Start -a0 YA YB, 200 -a0 -b0 YA YB`,
      'idle down blow mark taken',
    ],
  ]);

  test('times a slower stroke that follows one that was not waited for', () => {
    const cylinders = { A: { travel: '500ms', out: 'none' }, B: { travel: '900ms', out: 'none' } };
    const machine = stamp({ cylinders, cycle: ['A+ B+ B- A-'] })();
    const seen = (_, { travel }) => (travel.done ? 'done' : travel.presetMs);
    const script = ', Start YA, YA YB, 899 Manual YA YB, 1 Manual YA YB';
    expect(verdictsOf(machine, 'a0 b0', script, {}, seen)).toBe('0 500 900 900 done');
  });

  test('tells the proof when only the gate has kept the hands on', () => {
    const { runInterlock } = described(RIVETER);
    const why = (isStopping, ended) => runInterlock.whyUnproven({ isStopping, ended });
    expect(why(true, 'hands off')).toContain('holdThrough');
    expect([why(false, 'hands off'), why(true, null)]).toEqual([null, null]);
    expect(repeated().runInterlock.initial().iterations).toEqual([0]);
  });

  test('runs no timer that the step does not need, and gives the proof its position', () => {
    const machine = unsensed('monostable')();
    const seen = (_, run) => {
      const timers = ['dwell', 'travel', 'settle'].filter((name) => run[name].sinceMs !== null);
      return [machine.runInterlock.positionOf(run).step, ...timers].join(':');
    };
    expect(verdictsOf(machine, '', `${CLAMPED}, 500 YA, Stop`, {}, seen)).toBe(
      'idle out:travel stay idle:settle',
    );
  });

  test('claims only the rules that a machine needs', () => {
    const plain = { name: 'plain', outputs: ['Lamp'], cycle: [{ do: 'Lamp', for: '1s' }] };
    expect(described(plain).runInterlock.rulesFor([])).toHaveLength(1);
  });
});

describe('the run interlock of a program with no cycle', () => {
  const mixer =
    (changes = {}) =>
    () =>
      withOwnProgram({ ...MIXER, ...changes });
  const PUMPING = ', Start Pump';

  table('', mixer(), '', [
    ['lets the program pause and go on', `${PUMPING}, , Stir`, 'idle running idle:program running'],
    [
      'counts each rise of its condition',
      `${PUMPING}, Drain, Drain, Pump, Drain`,
      'idle running running+ running running running+',
    ],
    ['counts nothing that it refuses', 'Drain, , Start Drain', '!fresh idle running+'],
    ['takes no release from before a stop', ', Stop, Start Pump', 'idle idle !fresh'],
    [
      'nor from within a run',
      `${PUMPING}, Drain, finish, Start Pump, Start Pump`,
      'idle running running+ idle taken !fresh',
    ],
    [
      'stops a logic that misses a halt, once',
      `${PUMPING}, halt, Stop, Pump, Pump`,
      'idle running idle idle taken !fresh',
    ],
    [
      'forgets the halt at the next start',
      'halt, , Start, Stop, Pump',
      'idle idle idle:program idle !fresh',
    ],
    [
      'finishes only as a part ends',
      `${PUMPING}, finish, finish Drain, finish Drain, finish Pump`,
      'idle running idle:program running+ running taken',
    ],
  ]);

  test('gives the proof its position', () => {
    const machine = mixer()();
    const seen = (_, run) => machine.runInterlock.positionOf(run).isPaused;
    expect(verdictsOf(machine, '', `${PUMPING}, `, {}, seen)).toBe('false false true');
  });

  const [HALT, FINISH, STOP] = ['M31.0', 'M31.1', 'I0.1'].map((address) => ({
    unheeded: [address],
  }));
  const PAUSED = 'idle idle:program';
  table('starts over a logic that waits', mixer(), '', [
    [
      'once a halt that it does not heed has ended',
      ', Start, halt, halt, , ',
      `${PAUSED} idle idle taken idle`,
      HALT,
    ],
    ['and every stop with it', ', Start, halt, Stop, , ', `${PAUSED} idle idle taken idle`, HALT],
    ['after a stop that it does not heed', ', Start, Stop, , ', `${PAUSED} idle taken idle`, STOP],
    [
      'after a finish that it does not heed',
      ', Start Drain, finish, ',
      'idle running+ taken idle',
      FINISH,
    ],
    [
      'but not after a finish that it heeds',
      ', Start Drain, finish, ',
      'idle running+ idle idle',
      HALT,
    ],
    ['nor after a halt that it heeds', ', Start, halt, ', `${PAUSED} idle idle`, STOP],
    ['nor after a stop that it heeds', ', Start, Stop, ', `${PAUSED} idle idle`, HALT],
    [
      'nor for an input that is no stop',
      ', Start, Start Stop, ',
      `${PAUSED} idle idle`,
      { unheeded: ['I0.0'] },
    ],
  ]);

  table('that counts nothing', mixer({ count: undefined }), '', [
    [
      'finishes once nothing moves',
      `${PUMPING}, finish Stir, finish, Pump`,
      'idle running running idle taken',
    ],
  ]);

  table('with a condition', mixer({ start: { when: 'Level' } }), '', [
    ['starts when it holds', 'Level, Level Start Pump', 'idle running'],
    ['and not otherwise', PUMPING, 'idle !fresh'],
  ]);
});
