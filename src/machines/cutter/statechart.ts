import { and, not, or, raise, setup, stateIn } from 'xstate';
import { onScan, when, type Chart, type ChartTimer, type ScanEvent } from '../../model/chart.js';
import { words } from './chart-words.js';
import { sizeRange } from './settings.js';
import type { Cutter, CutterScan } from './signals.js';

type Event = ScanEvent<Cutter> | { type: 'runEnded' };

const stopped = ({ halt, inputs }: CutterScan): boolean => halt || inputs.Stop || inputs.GuardOpen;
const centred = ({ setup, inputs }: CutterScan): boolean =>
  !setup.fitted.Centring || inputs.Centred;
const atHome = ({ inputs }: CutterScan): boolean =>
  inputs.S3 && inputs.S5 && !inputs.S2 && !inputs.S4;
const mayMove = (scan: CutterScan): boolean =>
  !stopped(scan) && scan.setup.job !== null && atHome(scan);
const anotherSheet = ({ inputs, finish }: CutterScan): boolean => inputs.S1 && !finish;

const withGuards = setup({
  types: { events: {} as Event },
  guards: {
    stopped: when<Cutter>(stopped),
    centred: when<Cutter>(centred),
    mayCut: when<Cutter>((scan) => mayMove(scan) && centred(scan) && scan.inputs.S1),
    mayCentre: when<Cutter>((scan) => mayMove(scan) && !centred(scan)),
    Start: when<Cutter>(({ inputs }) => inputs.Start),
    SelManual: when<Cutter>(({ inputs }) => inputs.SelManual),
    S2: when<Cutter>(({ inputs }) => inputs.S2),
    S3: when<Cutter>(({ inputs }) => inputs.S3),
    S4: when<Cutter>(({ inputs }) => inputs.S4),
    S5: when<Cutter>(({ inputs }) => inputs.S5),
    T37: when<Cutter>((_, done) => done.T37),
    T33: when<Cutter>((_, done) => done.T33),
    'T38..T41': when<Cutter>(
      (_, done) => done.T38 === true || done.T39 === true || done.T40 === true || done.T41,
    ),
    T42: when<Cutter>((_, done) => done.T42),
    T43: when<Cutter>((_, done) => done.T43),
    anotherSheet: when<Cutter>(anotherSheet),
    // In Auto a step may end as soon as its condition holds; in Manual, only on a fresh Start.
    go: or([
      and([stateIn('#continuous'), not('SelManual')]),
      and([stateIn('#startReleased'), 'Start']),
    ]),
  },
});

type StepCondition = 'S2' | 'T37' | 'T33' | 'S3' | 'S4' | 'T38..T41' | 'S5';

const STOP = { guard: 'stopped', target: '#idle' } as const;

/** One step of the sequence. The stop transition is tried first, so a stop wins. */
const step = (tags: string[], leavesWhen: StepCondition, target: string) =>
  ({
    tags,
    on: onScan([STOP, { guard: and([leavesWhen, 'go']), target }]),
  }) as const;

const states = withGuards.createMachine({
  id: 'cutter',
  type: 'parallel',
  states: {
    cycle: {
      initial: 'idle',
      states: {
        // A ready state means: Start was seen released with every permissive true.
        idle: {
          id: 'idle',
          initial: 'blocked',
          states: {
            blocked: {
              on: onScan([
                { guard: and(['mayCut', not('Start')]), target: 'readyToCut' },
                { guard: and(['mayCentre', not('Start')]), target: 'readyToCentre' },
              ]),
            },
            readyToCut: {
              on: onScan([
                { guard: not('mayCut'), target: 'blocked' },
                { guard: 'Start', target: '#running' },
              ]),
            },
            readyToCentre: {
              on: onScan([
                { guard: not('mayCentre'), target: 'blocked' },
                { guard: 'Start', target: '#centring' },
              ]),
            },
          },
        },
        centring: {
          id: 'centring',
          tags: ['Centring'],
          on: onScan([STOP, { guard: 'centred', target: 'idle' }]),
        },
        running: {
          id: 'running',
          tags: ['Lamp', 'BladeMotor', 'Shredder'],
          initial: 'descend',
          states: {
            descend: step(['Y1'], 'S2', 'touch'),
            touch: step(['Y1', 'Y2', 'T37'], 'T37', 'grip'),
            grip: step(['Y1', 'Y2', 'Y5', 'T33'], 'T33', 'lift'),
            lift: step(['Y2', 'Y5'], 'S3', 'clamp'),
            clamp: step(['Y2', 'Y5', 'Y3'], 'S4', 'cut'),
            cut: step(['Y3', 'Y4', 'T38..T41'], 'T38..T41', 'lower'),
            lower: step(['Y4'], 'S5', 'eject'),
            eject: {
              tags: ['T42'],
              on: onScan([
                STOP,
                { guard: and(['T42', 'anotherSheet', 'S5', 'go']), target: 'descend' },
                {
                  guard: and(['T42', not('anotherSheet'), 'go']),
                  target: '#idle',
                  actions: raise({ type: 'runEnded' }),
                },
              ]),
            },
          },
        },
      },
    },

    // Turning the selector back to Auto moves nothing: stepping ends with the next fresh Start.
    pace: {
      initial: 'continuous',
      states: {
        continuous: { id: 'continuous', on: { scan: { guard: 'SelManual', target: 'startHeld' } } },
        startHeld: { on: { scan: { guard: not('Start'), target: 'startReleased' } } },
        startReleased: {
          id: 'startReleased',
          on: onScan([
            { guard: and(['Start', 'SelManual']), target: 'startHeld' },
            { guard: 'Start', target: 'continuous' },
          ]),
        },
      },
    },

    shredder: {
      initial: 'withLamp',
      states: {
        withLamp: { on: { runEnded: 'runningOn' } },
        runningOn: {
          tags: ['Shredder', 'T43'],
          on: { scan: { guard: or(['stopped', 'T43', stateIn('#running')]), target: 'withLamp' } },
        },
      },
    },
  },
});

const stepTimer = (name: Cutter['timer']): ChartTimer<Cutter> => ({
  presetMs: ({ timersMs }) => timersMs[name],
  runsWhile: (tags) => tags.has(name),
});

const cutTimer = (name: Cutter['timer'], range: number): ChartTimer<Cutter> => ({
  presetMs: ({ timersMs }) => timersMs[name],
  runsWhile: (tags, { scan: { setup } }) =>
    tags.has('T38..T41') &&
    setup.job !== null &&
    sizeRange(setup.job.sheetMm, setup.settings) === range,
});

export const chart: Chart<Cutter> = {
  states,
  words,
  timers: {
    T33: stepTimer('T33'),
    T37: stepTimer('T37'),
    T38: cutTimer('T38', 1),
    T39: cutTimer('T39', 2),
    T40: cutTimer('T40', 3),
    T41: cutTimer('T41', 4),
    T42: stepTimer('T42'),
    T43: stepTimer('T43'),
  },
};
