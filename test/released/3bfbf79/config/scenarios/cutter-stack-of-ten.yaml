# yaml-language-server: $schema=../scenario.schema.json
# `parts` is the controller's count. `plant` is what happened to the metal.
name: a stack of ten gives ten discs
config: ../cutter-sim.yaml
plant: { sheets: 10 }
steps:
  - wait: 500ms
  - press: Start
  - until: { state: idle }
    within: 160s
  - expect: { parts: 10, lastStop: stack empty, fault: none }
  - expect: { plant: { discs: 10, sheets: 0, uncut: 0, dropped: 0, damage: 0 } }
