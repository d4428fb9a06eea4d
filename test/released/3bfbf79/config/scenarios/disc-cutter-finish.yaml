# yaml-language-server: $schema=../scenario.schema.json
name: told to finish, the described cutter ejects the disc in hand
config: ../machines/disc-cutter.yaml
steps:
  - wait: 100ms
  - press: Start
  - until: { parts: 1, step: cut }
  - command: finish
  - until: { state: idle, parts: 2, lastStop: finish command, Lamp: false }
    within: 6s
