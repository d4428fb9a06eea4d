# yaml-language-server: $schema=../scenario.schema.json
name: a worn brake latches a fault, which turning the selector to Off clears
config: { machine: press, fitted: [TopCam, FaultLamp], job: { strokes: 1 } }
steps:
  - inject: worn-brake
  - set: { Power: true, SelAuto: true }
  - wait: 4s
  - press: AutoStart
  - until: { fault: brake-overrun }
    within: 5s
  - wait: 2s
  - press: AutoStart
  - expect: { state: faulted, Clutch: false, FaultLamp: true } # the fault is latched

  - clear: worn-brake # new plates
  - set: { SelAuto: false }
  - wait: 200ms
  - expect: { state: idle, fault: none }
  - set: { SelAuto: true }
  - wait: 200ms
  - press: AutoStart
  - until: { state: idle }
    within: 5s
  - wait: 2s
  - expect: { TopCam: true, fault: none }
