# yaml-language-server: $schema=../scenario.schema.json
name: a stall is a fault, and a restart does not clear a machine's fault
config:
  machine: press
  fitted: [TopCam]
  job: { strokes: 10 }
steps:
  - lag: 10ms
  - set: { Power: true, SelAuto: true }
  - wait: 4s
  - press: AutoStart
  - until: { parts: 1 }
  - stall: 1s
  - wait: 1s
  - expect: { fault: stall, Clutch: false, Brake: true }
  - command: reset
  - wait: 100ms
  - press: AutoStart
  - until: { parts: 2 }
  - inject: thick-stock
  - until: { fault: no-cam-edge }
  - restart: true
  - wait: 4s
  - press: AutoStart
  - expect: { fault: no-cam-edge, Clutch: false, plant: { damage: 0 } }
