# yaml-language-server: $schema=../scenario.schema.json
name: the gauge goes to the job's depth, is homed after an alarm, and is jogged to its limit
config: ../machines/back-gauge.yaml
steps:
  - job: { depth: 200 mm }
  - wait: 100ms
  - set: { Left: true, Right: true }
  - until: { step: cut }
  - expect: { Gauge: 200 }
  - until: { parts: 1 }
  - set: { Left: false, Right: false }

  - inject: Gauge-alarm
  - until: { fault: drive-fault }
  - clear: Gauge-alarm
  - wait: 100ms
  - command: reset
  - wait: 100ms
  - set: { Left: true, Right: true }
  - until: { step: homing }
  - until: { lastStop: homed }
  - expect: { plant: { Gauge: 0 }, parts: 1 }
  - set: { Left: false, Right: false }

  - set: { Key: true }
  - wait: 100ms
  - jog: Gauge+
  - wait: 100ms
  - set: { Left: true, Right: true }
  - wait: 15s
  - expect: { plant: { Gauge: 600 }, fault: none }
