# yaml-language-server: $schema=../scenario.schema.json
name: in Manual, each step waits for Start
config: { machine: cutter, job: { sheetMm: 840 }, fitted: [SelManual] }
steps:
  - set: { SelManual: true }
  - wait: 500ms
  - press: Start
  - wait: 10s # longer than the travel limit: waiting for Start is no fault
  - expect: { mode: manual, step: descend, S2: true, fault: none }
  - press: Start
  - wait: 1s
  - expect: { step: touch }
  - press: Start
  - wait: 3s
  - expect: { step: grip }

  # Turning the selector moves nothing. The next Start does.
  - set: { SelManual: false }
  - wait: 1s
  - expect: { mode: auto, step: grip }
  - press: Start
  - until: { parts: 1 }
    within: 15s
