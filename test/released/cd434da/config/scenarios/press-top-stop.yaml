# yaml-language-server: $schema=../scenario.schema.json
name: the 215 rpm press makes ten strokes and stops at the top
config:
  machine: press
  settings: { model: eccentric }
  fitted: [TopCam]
  job: { strokes: 10, perimeterMm: 60, thicknessMm: 2.25 }
steps:
  - set: { Power: true, SelAuto: true }
  - wait: 4s
  - press: AutoStart
  - until: { state: idle }
    within: 5s
  - wait: 2s # a crank that overran would have left the cam by now
  - expect: { TopCam: true, fault: none, lastStop: strokes done, parts: 10, plant: { washers: 10 } }
