# yaml-language-server: $schema=../scenario.schema.json
name: a part that stays in the die stops the fast press at that top, before it is hit
config:
  machine: press
  settings: { model: eccentric }
  fitted: [TopCam, PartOut]
  job: { runTime: 1min }
steps:
  - set: { Power: true, SelAuto: true }
  - wait: 4s
  - press: AutoStart
  - wait: 5s
  - expect: { state: running }
  - inject: stuck-part
  - wait: 2s
  - expect: { fault: part-not-out, TopCam: true, plant: { partsInDie: 1, damage: 0 } }
