# yaml-language-server: $schema=../scenario.schema.json
name: a batch carries on over a refill, and then the job changes
config: { machine: cutter, job: { sheetMm: 500, batch: 3 } }
plant: { sheets: 2 }
steps:
  - wait: 500ms
  - press: Start
  - until: { state: idle }
    within: 40s
  - expect: { parts: 2, lastStop: stack empty }

  - load: { sheets: 20 }
  - wait: 500ms
  - press: Start
  - until: { state: idle }
    within: 20s
  - expect: { parts: 3, lastStop: batch done }

  # With no batch it would run until the stack is empty, but finish ends it after this disc.
  - job: { sheetMm: 300, thicknessMm: 1.5 }
  - wait: 500ms
  - press: Start
  - command: finish
  - until: { state: idle }
    within: 20s
  - expect: { parts: 4, lastStop: finish command, plant: { discs: 4 } }
