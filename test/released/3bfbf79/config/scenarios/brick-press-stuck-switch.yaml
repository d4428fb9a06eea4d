# yaml-language-server: $schema=../scenario.schema.json
name: a pressure switch that sticks on ends one stroke, and no more
config: ../machines/brick-press.yaml
steps:
  - wait: 100ms
  - press: Start
  - until: { parts: 1, state: idle }
    within: 3s
  - wait: 100ms
  - press: Start
  - stick: { Pressure: true }
  - until: { fault: filled-timeout }
    within: 3s
  - expect: { DrawerOut: false, RamDown: false, parts: 1 }
