# yaml-language-server: $schema=../scenario.schema.json
name: a stop in mid-stroke is never resumed
config: ../machines/stamp.yaml
steps:
  - wait: 100ms
  - press: Start
  - until: { step: step2 }
  - set: { Stop: true }
  - wait: 4ms
  - expect: { YA: false, YB: false, lastStop: Stop pressed }
  - wait: 1s
  - set: { Stop: false }
  - wait: 1s
  - expect: { state: idle, a0: true, b0: true, parts: 0 }
  - press: Start
  - until: { parts: 1, state: idle }
    within: 2s
