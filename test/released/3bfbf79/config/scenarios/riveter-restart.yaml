# yaml-language-server: $schema=../scenario.schema.json
name: after a power cut in mid-cycle, an old program waits for a fresh press
config: ../machines/riveter.yaml
steps:
  - wait: 100ms
  - set: { Start: true }
  - until: { Ram: true }
    within: 1s
  - restart: true
  - wait: 2s
  - expect: { Clamp: false, Ram: false, fault: none }
  - set: { Start: false }
  - wait: 100ms
  - press: Start
  - until: { Ram: true }
    within: 1s
  - until: { Clamp: false }
    within: 2s
  - expect: { parts: 1, fault: none }
