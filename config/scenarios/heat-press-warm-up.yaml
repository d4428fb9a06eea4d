# yaml-language-server: $schema=../scenario.schema.json
name: nothing heats before the press of HeatOn, and nothing closes before the platen is hot
config: ../machines/heat-press.yaml
steps:
  - wait: 1s
  - expect: { Heater: false, Platen: 20 }
  - press: HeatOn
  - set: { Left: true, Right: true }
  - until: { Hot: true }
  - wait: 500ms
  - expect: { state: idle }
  - set: { Left: false, Right: false }
  - wait: 100ms
  - set: { Left: true, Right: true }
  - until: { parts: 1 }
  - expect: { Platen: { min: 159, max: 163 } }

  - set: { Platen: 250 }
  - until: { fault: too-hot, Heater: false }
