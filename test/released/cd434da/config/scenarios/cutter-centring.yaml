# yaml-language-server: $schema=../scenario.schema.json
name: the first Start centres the carriages, and the second cuts
config: { machine: cutter, job: { sheetMm: 600 }, fitted: [Centring] }
plant: { sheets: 1 }
steps:
  - wait: 500ms
  - press: Start
  - expect: { step: centring, Centring: true, Y1: false }
  - until: { state: idle }
    within: 30s
  - expect: { Centred: true, lastStop: centred, plant: { centringMm: 150 } } # (600 - 300) / 2

  - wait: 500ms
  - press: Start
  - until: { state: idle }
    within: 20s
  - expect: { plant: { discs: 1 } }
