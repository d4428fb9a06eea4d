# yaml-language-server: $schema=../../scenario.schema.json
# 14.4 million scans. The simulated operator refills the stack and presses Start.
name: an 8-hour shift
config: ../../cutter-sim.yaml
steps:
  - operator: true
  - wait: 8h
  - expect: { fault: none, plant: { uncut: 0, dropped: 0, damage: 0 } }
  - until: { step: cut } # still producing
    within: 30s
