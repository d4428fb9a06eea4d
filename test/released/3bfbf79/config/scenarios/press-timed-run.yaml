# yaml-language-server: $schema=../scenario.schema.json
name: one minute in Auto makes 20 washers
config: { machine: press, job: { runTime: 1min } }
steps:
  - set: { Power: true, SelAuto: true }
  - wait: 4s # the flywheel runs up
  - press: AutoStart
  - until: { state: idle }
    within: 61s
  - wait: 500ms
  # With no TopCam, `parts` is estimated from time. `plant` is what was really cut.
  - expect: { parts: 20, lastStop: time up, Brake: true, plant: { washers: 20, damage: 0 } }
