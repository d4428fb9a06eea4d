# yaml-language-server: $schema=../scenario.schema.json
name: after a motor trip in mid-stroke, the press is inched to the top and armed again
config:
  machine: press
  fitted: [TopCam, SelInch, AutoArm, MotorRunning]
  timers: { inchPulse: 1s }
  job: { strokes: 3 }
steps:
  - set: { Power: true, SelAuto: true }
  - wait: 4s
  - press: AutoStart
  - expect: { state: idle } # it was not armed
  - press: AutoArm
  - press: AutoStart
  - wait: 1s
  - inject: tripped-motor
  - wait: 1s
  - expect: { Clutch: false, lastStop: motor stopped, TopCam: false }

  - clear: tripped-motor
  - wait: 4s
  - press: AutoArm
  - press: AutoStart
  - expect: { state: idle } # it is not at the top

  - set: { SelAuto: false, SelInch: true }
  - repeat:
      times: 2
      steps:
        - wait: 200ms
        - set: { ManualClutch: true }
        - wait: 2s
        - set: { ManualClutch: false }
  - expect: { TopCam: true, lastStop: top reached, parts: 0 }

  - set: { SelAuto: true, SelInch: false }
  - wait: 200ms
  - press: AutoArm
  - press: AutoStart
  - until: { lastStop: strokes done }
    within: 10s
  - expect: { parts: 3, fault: none }
