# yaml-language-server: $schema=../scenario.schema.json
name: a dead S4 ends in a named fault, which a reset clears
config: { machine: cutter, job: { sheetMm: 840 }, fitted: [FaultLamp] }
steps:
  - stick: { S4: false } # as with a broken wire
  - wait: 500ms
  - press: Start
  - until: { state: faulted }
    within: 15s
  - expect: { fault: s4-timeout, FaultLamp: true, Y3: false, Y5: false }

  - unstick: S4
  - wait: 3s
  - press: Start
  - expect: { state: faulted } # the fault is latched

  - command: reset
  - wait: 500ms
  - expect: { state: idle, fault: none, FaultLamp: false }
  - press: Start
  - until: { parts: 1 }
    within: 20s
