# yaml-language-server: $schema=../scenario.schema.json
# Stop turns the vacuum off with everything else, so a sheet on the cups falls.
name: Stop in mid-lift turns everything off, and its release starts nothing
config: { machine: cutter, job: { sheetMm: 840 } }
steps:
  - wait: 500ms
  - press: Start
  - until: { step: lift }
    within: 6s
  - wait: 1s
  - set: { Stop: true }
  - wait: 2ms # one scan
  - expect: { Y1: false, Y2: false, Y3: false, Y4: false, Y5: false, Lamp: false }
  - expect: { state: idle, lastStop: Stop pressed }

  - set: { Start: true } # held down through the release of Stop
  - wait: 4s
  - set: { Stop: false }
  - wait: 1s
  - expect: { state: idle, parts: 0, plant: { dropped: 1 } }

  - set: { Start: false }
  - wait: 200ms
  - press: Start
  - expect: { state: running }
