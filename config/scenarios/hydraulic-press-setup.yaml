# yaml-language-server: $schema=../scenario.schema.json
name: the pump stays on between cycles, an overload latches, and the setter jogs the ram
config: ../machines/hydraulic-press.yaml
steps:
  - wait: 100ms
  - expect: { Yellow: true, Pump: false }
  - press: PumpOn
  - set: { Left: true, Right: true }
  - until: { step: hold, Pressure: true }
  - set: { Left: false, Right: false }
  - until: { parts: 1 }
  - wait: 1s
  - expect: { state: idle, ready: true, Pump: true, Green: true }

  - set: { Overload: true }
  - until: { fault: overload, Pump: false, Red: true }
  - set: { Overload: false }
  - wait: 100ms
  - command: reset
  - wait: 1s
  - expect: { fault: none, Pump: false, Yellow: true }

  # A rule keeps the ram up until the clamp has been jogged down.
  - set: { Key: true }
  - wait: 100ms
  - press: PumpOn
  - jog: R+
  - wait: 100ms
  - set: { Left: true, Right: true }
  - wait: 500ms
  - expect: { mode: setup, YR1: false, fault: none }
  - set: { Left: false, Right: false }
  - jog: C+
  - wait: 100ms
  - set: { Left: true, Right: true }
  - until: { c1: true }
  - set: { Left: false, Right: false }
  - jog: R+
  - wait: 100ms
  - set: { Left: true, Right: true }
  - wait: 500ms
  - set: { Left: false, Right: false }
  - wait: 5s
  - expect: { YC1: true, YR1: false, r0: false, r1: false, parts: 1, fault: none }
