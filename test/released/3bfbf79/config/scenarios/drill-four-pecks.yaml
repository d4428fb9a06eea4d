# yaml-language-server: $schema=../scenario.schema.json
name: the spindle runs through two pecks at each position
config: ../machines/drill.yaml
steps:
  - wait: 100ms
  - press: Start
  - repeat:
      times: 2
      steps:
        - until: { b1: true, c0: true, Spindle: true }
        - until: { b0: true }
  - repeat:
      times: 2
      steps:
        - until: { b1: true, c1: true, Spindle: true }
        - until: { b0: true }
  - until: { parts: 1, state: idle, Spindle: false }
    within: 1.1s
