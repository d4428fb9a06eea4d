# yaml-language-server: $schema=../scenario.schema.json
name: after the guard opens, a press lifts the stamp before the feeder lets go
config: ../machines/stamping-station.yaml
steps:
  - wait: 100ms
  - press: Start
  - until: { step: stamp }
  - wait: 400ms
  - set: { GuardOpen: true }
  - wait: 1s
  - expect: { a1: true, b0: false, b1: false }
  - set: { GuardOpen: false }
  - wait: 100ms
  - press: Start
  - expect: { step: homing, YB0: true, YA0: false }
  - until: { YA0: true, b0: true }
  - until: { state: idle, lastStop: homed, parts: 0 }
  - wait: 100ms
  - press: Start
  - until: { parts: 1, fault: none }
    within: 5s
