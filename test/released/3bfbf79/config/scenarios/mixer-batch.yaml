# yaml-language-server: $schema=../scenario.schema.json
name: an old program that knows nothing of batches is stopped after one
config: ../machines/mixer.yaml
steps:
  - job: { batch: 2 }
  - wait: 100ms
  - press: Start
  - until: { parts: 2, Drain: true }
    within: 15s
  - wait: 2.5s
  - expect: { Drain: true }
  - wait: 10s
  - expect: { state: idle, parts: 2, Pump: false, lastStop: batch done, fault: none }
