# yaml-language-server: $schema=../scenario.schema.json
name: a batch of three is fed exactly, and a move that is stopped is not resumed
config: ../machines/wire-cutter.yaml
steps:
  - job: { length: 120 mm, batch: 3 }
  - wait: 100ms
  - press: Start
  - until: { lastStop: batch done }
  - expect: { parts: 3, plant: { Roll: 360 } }

  - wait: 100ms
  - press: Start
  - press: Stop
  - wait: 2s
  - expect: { state: idle, Roll: false, plant: { Roll: { min: 390, max: 410 } } }
