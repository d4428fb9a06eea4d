# yaml-language-server: $schema=../scenario.schema.json
name: one hand starts nothing, and letting go stops the stamp
config: ../machines/clamp-and-stamp.yaml
steps:
  - wait: 100ms
  - set: { Left: true }
  - wait: 600ms
  - set: { Right: true }
  - wait: 200ms
  - expect: { state: idle }
  - set: { Left: false, Right: false }
  - wait: 100ms
  - set: { Left: true, Right: true }
  - until: { step: stamp }
  - set: { Left: false, Right: false }
  - wait: 4ms
  - expect: { YA: false, YB: false, lastStop: hands off }
  - wait: 1s
  - set: { Left: true, Right: true }
  - until: { step: release }
  - set: { Left: false, Right: false }
  - until: { parts: 1, state: idle, lastStop: cycle done }
    within: 1s
