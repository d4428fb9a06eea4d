# yaml-language-server: $schema=../scenario.schema.json
name: a stroke needs both hands within half a second
config: { machine: press, fitted: [SecondHand, TopCam] }
steps:
  - set: { Power: true, SelManual: true }
  - wait: 4s
  - set: { SecondHand: true } # tied down
  - wait: 1s
  - set: { ManualClutch: true }
  - wait: 1s
  - expect: { Clutch: false, plant: { crankDegrees: 0 } }

  - set: { ManualClutch: false, SecondHand: false }
  - wait: 200ms
  - set: { ManualClutch: true, SecondHand: true }
  - wait: 7s # time for two strokes, but TopCam allows one for each press
  - expect: { lastStop: stroke done, Brake: true, plant: { washers: 1 } }
