# yaml-language-server: $schema=../scenario.schema.json
# One whole cycle, step by step. Start here, and add --trace cycle.vcd to see it drawn.
name: one sheet, then the stack is empty
config: { machine: cutter, job: { sheetMm: 840, thicknessMm: 3 } }
plant: { sheets: 1 }
steps:
  - wait: 500ms # a Start that is already down at power-up starts nothing
  - press: Start
  - expect: { step: descend, Y1: true, Lamp: true }
  - until: { Y5: true }
    within: 5s
  - expect: { Y1: true, step: grip, state: running, fault: none, parts: 0 }
  - until: { step: cut }
    within: 8s
  - expect: { S3: true, S4: true, Y5: false } # the arm holds the sheet, so the cups let go
  - until: { state: idle }
    within: 8s
  - expect: { parts: 1, lastStop: stack empty, plant: { discs: 1, dropped: 0 } }
