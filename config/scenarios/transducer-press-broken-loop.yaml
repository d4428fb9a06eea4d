# yaml-language-server: $schema=../scenario.schema.json
name: the press stops at the job's pressure, and a broken loop is a fault and never 0 bar
config: ../machines/transducer-press.yaml
steps:
  - job: { target: 150 bar }
  - wait: 100ms
  - press: PumpOn
  - set: { Left: true, Right: true }
  - until: { step: hold }
  - expect: { Load: false, Pressure: { min: 150, max: 152 } }
  - set: { Left: false, Right: false }
  - until: { parts: 1 }

  - wait: 100ms
  - set: { Left: true, Right: true }
  - until: { Pressure: { min: 50 } }
  - inject: Pressure-range
  - wait: 4ms
  - expect: { fault: Pressure-range, Load: false, Pump: false }
