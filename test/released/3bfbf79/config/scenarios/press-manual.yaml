# yaml-language-server: $schema=../scenario.schema.json
name: in Manual the clutch is on while the green button is held, and the red one wins
config: { machine: press }
steps:
  - set: { Power: true, SelManual: true }
  - wait: 4s
  - set: { ManualClutch: true }
  - wait: 500ms
  - expect: { Clutch: true, Brake: false, LampManual: true }

  - press: ManualBrake
  - wait: 500ms
  - expect: { Clutch: false, Brake: true, lastStop: red button } # though green is still held

  - set: { ManualClutch: false }
  - wait: 200ms
  - set: { ManualClutch: true } # a fresh press
  - wait: 1500ms
  - set: { ManualClutch: false }
  - wait: 200ms
  - expect: { Brake: true, lastStop: button released, plant: { washers: 1 } }
