# yaml-language-server: $schema=../scenario.schema.json
name: plastic passes, metal is pushed off, and a full bin ends the run
config: ../machines/sorter.yaml
steps:
  - wait: 100ms
  - press: Start
  - until: { step: pass, Run: true }
  - until: { parts: 1 }
  - set: { Metal: true }
  - until: { step: push, Belt: false, YG: true }
  # The choice is made, so the sensor no longer matters.
  - set: { Metal: false, BinFull: true }
  - until: { step: back }
  - until: { state: idle, parts: 2, warning: bin-full, lastStop: alarm bin-full }
  - press: Start
  - expect: { state: idle, Run: false }
  - set: { BinFull: false }
  - wait: 1s
  - expect: { state: idle, warning: none }
  - press: Start
  - expect: { step: arrive }
