# yaml-language-server: $schema=../scenario.schema.json
name: the light barrier stops the ram, and clearing it starts nothing
config: ../machines/embosser.yaml
steps:
  - wait: 100ms
  - press: Start
  - until: { parts: 2, step: emboss }
    within: 13s
  - set: { Barrier: true }
  - wait: 4ms
  - expect: { YRam: false, lastStop: Barrier on }
  - set: { Barrier: false }
  - wait: 3s
  - expect: { state: idle, parts: 2, plant: { Ram: 0 } }
