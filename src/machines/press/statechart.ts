import { and, not, or } from 'xstate';
import { onScan, type Chart } from '../../model/chart.js';
import { text } from '../../model/text.js';
import { words } from './chart-words.js';
import { runTimePresetsMs } from './conditions.js';
import { driven, withGuards } from './guards.js';
import type { Press } from './signals.js';

// In each list the first guard that holds wins, so stops come first.
const states = withGuards.createMachine({
  id: 'press',
  type: 'parallel',
  states: {
    drive: {
      initial: 'idle',
      states: {
        // A ready state means: the green buttons were seen released with every permissive true.
        idle: {
          id: 'idle',
          tags: ['Brake'],
          initial: 'blocked',
          states: {
            blocked: {
              on: onScan([
                { guard: and(['manualAllowed', 'dropped', not('anyHand')]), target: 'readyManual' },
                { guard: and(['mayStartAuto', not('AutoStart')]), target: 'readyAuto' },
                { guard: and(['inchAllowed', 'dropped', not('anyHand')]), target: 'readyInch' },
              ]),
            },
            readyManual: {
              on: onScan([
                { guard: not(and(['manualAllowed', 'dropped'])), target: 'blocked' },
                { guard: 'allHands', target: '#manual' },
                { guard: 'anyHand', target: 'oneHand' },
              ]),
            },
            oneHand: {
              tags: ['T35'],
              on: onScan([
                {
                  guard: or([not(and(['manualAllowed', 'dropped', 'anyHand'])), 'T35']),
                  target: 'blocked',
                },
                { guard: 'allHands', target: '#manual' },
              ]),
            },
            readyAuto: {
              on: onScan([
                { guard: not('mayStartAuto'), target: 'blocked' },
                { guard: 'AutoStart', target: '#auto' },
              ]),
            },
            readyInch: {
              on: onScan([
                { guard: not(and(['inchAllowed', 'dropped'])), target: 'blocked' },
                { guard: 'allHands', target: '#inch' },
                { guard: 'anyHand', target: 'oneHandInch' },
              ]),
            },
            oneHandInch: {
              tags: ['T35'],
              on: onScan([
                {
                  guard: or([not(and(['inchAllowed', 'dropped', 'anyHand'])), 'T35']),
                  target: 'blocked',
                },
                { guard: 'allHands', target: '#inch' },
              ]),
            },
          },
        },

        manual: {
          id: 'manual',
          initial: 'releasing',
          states: {
            releasing: {
              on: onScan([
                { guard: not(and(['manualAllowed', 'allHands'])), target: '#idle' },
                { guard: 'T33', target: 'stroking' },
              ]),
            },
            stroking: {
              tags: ['Clutch'],
              on: onScan([
                { guard: not(and(['manualAllowed', 'allHands'])), target: '#coasting' },
                { guard: 'strokeOver', target: '#coasting' },
              ]),
            },
          },
        },

        inch: {
          id: 'inch',
          initial: 'releasing',
          states: {
            releasing: {
              on: onScan([
                { guard: not(and(['inchAllowed', 'allHands'])), target: '#idle' },
                { guard: 'T33', target: 'stroking' },
              ]),
            },
            stroking: {
              tags: ['Clutch', 'T32'],
              on: onScan([
                { guard: not(and(['inchAllowed', 'allHands'])), target: '#coasting' },
                { guard: or(['T32', 'strokeOver']), target: '#coasting' },
              ]),
            },
          },
        },

        auto: {
          id: 'auto',
          initial: 'releasing',
          states: {
            releasing: {
              on: onScan([
                { guard: not(and(['autoAllowed', 'hasWork'])), target: '#idle' },
                { guard: 'T33', target: 'stroking' },
              ]),
            },
            stroking: {
              tags: ['Clutch', 'T38'],
              on: onScan([
                { guard: or([not('autoAllowed'), 'partMissed']), target: '#coasting' },
                { guard: and(['runOver', or(['noCam', 'reachedTop'])]), target: '#coasting' },
                { guard: 'runOver', target: 'lastStroke' },
              ]),
            },
            lastStroke: {
              tags: ['Clutch'],
              on: { scan: { guard: or([not('autoAllowed'), 'reachedTop']), target: '#coasting' } },
            },
          },
        },

        coasting: { id: 'coasting', on: { scan: { guard: 'T34', target: 'idle' } } },
      },
    },

    // Where the cam was in the scan before, which makes `reachedTop` an edge.
    cam: {
      initial: 'offCam',
      states: {
        offCam: { id: 'offCam', on: { scan: { guard: 'TopCam', target: 'onCam' } } },
        onCam: { on: { scan: { guard: not('TopCam'), target: 'offCam' } } },
      },
    },

    arming: {
      initial: 'disarmed',
      states: {
        disarmed: {
          id: 'disarmed',
          on: { scan: { guard: and(['mayArm', not('AutoArm')]), target: 'readyToArm' } },
        },
        readyToArm: {
          id: 'readyToArm',
          on: onScan([
            { guard: not('mayArm'), target: 'disarmed' },
            { guard: 'AutoArm', target: 'armed' },
          ]),
        },
        armed: {
          id: 'armed',
          tags: ['T36'],
          initial: 'pressed',
          states: {
            pressed: {
              on: onScan([
                { guard: or([not('mayArm'), and(['T36', 'AutoArm'])]), target: '#disarmed' },
                { guard: not('AutoArm'), target: 'letGo' },
              ]),
            },
            letGo: {
              id: 'letGo',
              on: onScan([
                { guard: not('mayArm'), target: '#disarmed' },
                { guard: 'AutoArm', target: 'pressed' },
                { guard: 'T36', target: '#readyToArm' },
              ]),
            },
          },
        },
      },
    },

    // A run that resumes a stroke is watched from its first top: that stroke's part may be out.
    die: {
      initial: 'unwatched',
      states: {
        unwatched: {
          id: 'unwatched',
          on: { scan: { guard: and(['watchingDie', 'TopCam']), target: 'awaitingClear' } },
        },
        awaitingClear: {
          on: onScan([
            { guard: not('watchingDie'), target: 'unwatched' },
            { guard: not(or(['TopCam', 'PartOut'])), target: 'awaitingPart' },
          ]),
        },
        awaitingPart: {
          on: onScan([
            { guard: not('watchingDie'), target: 'unwatched' },
            { guard: 'TopCam', target: 'awaitingClear' },
            { guard: 'PartOut', target: 'partSeen' },
          ]),
        },
        partSeen: {
          id: 'partSeen',
          on: onScan([
            { guard: not('watchingDie'), target: 'unwatched' },
            { guard: 'TopCam', target: 'awaitingClear' },
          ]),
        },
      },
    },
  },
});

export const chart: Chart<Press> = {
  states,
  words,
  timers: {
    // The dead times run from when the device confirms the drop, so they hold over a slow bus.
    T33: {
      presetMs: ({ timersMs }) => timersMs.deadTime,
      runsWhile: (_, { scan }) => !scan.live.Brake,
    },
    T34: {
      presetMs: ({ timersMs }) => timersMs.deadTime,
      runsWhile: (_, { scan }) => !scan.live.Clutch,
    },
    T35: { presetMs: ({ timersMs }) => timersMs.twoHand, runsWhile: (tags) => tags.has('T35') },
    T37: {
      presetMs: ({ timersMs }) => timersMs.T37,
      runsWhile: (_, { scan }) => driven(scan),
    },
    T38: {
      about: text('first half of the run', 'primera mitad de la marcha'),
      presetMs: (setup) => runTimePresetsMs(setup)[0],
      runsWhile: (tags, { scan }) => tags.has('T38') && scan.setup.job?.runTime !== undefined,
    },
    T39: {
      about: text('second half of the run', 'segunda mitad de la marcha'),
      presetMs: (setup) => runTimePresetsMs(setup)[1],
      runsWhile: (_, { done }) => done.T38 === true,
    },
    // Recordings hold the timers in this order, so a new one goes last.
    T32: { presetMs: ({ timersMs }) => timersMs.inchPulse, runsWhile: (tags) => tags.has('T32') },
    T36: {
      presetMs: ({ timersMs }) => timersMs.armTime,
      runsWhile: (tags) => tags.has('T36'),
      restarts: (before, after) =>
        after.hasTag('T36') &&
        before.matches('arming.armed.letGo') &&
        after.matches('arming.armed.pressed'),
    },
  },
  conditionalOutputs: ({ inputs }) => [
    ...(inputs.Power && inputs.SelManual ? (['LampManual'] as const) : []),
    ...(inputs.Power && inputs.SelAuto ? (['LampAuto'] as const) : []),
  ],
};
