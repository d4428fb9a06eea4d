# yaml-language-server: $schema=../scenario.schema.json
name: the run ends at the top when the strip runs out
config: { machine: press, fitted: [TopCam, StripPresent], job: { runTime: 1min } }
plant: { stripM: 0.05 } # three washers, 16 mm apart
steps:
  - set: { Power: true, SelAuto: true }
  - wait: 4s
  - press: AutoStart
  - until: { state: idle }
    within: 15s
  - wait: 500ms
  - expect: { parts: 3, lastStop: strip empty, TopCam: true, fault: none }

  - press: AutoStart
  - expect: { state: idle } # refused until there is strip
  - load: { stripM: 1 }
  - wait: 200ms
  - press: AutoStart
  - expect: { state: running }
