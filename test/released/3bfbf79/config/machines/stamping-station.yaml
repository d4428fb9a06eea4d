# yaml-language-server: $schema=../config.schema.json
# A stamping station with three kinds of valve, a dwell and an order for homing.
version: 1
machine:
  name: stamping-station
  title: { en: Stamping station, es: Estación de estampado }
  inputs:
    Stop: stop
    GuardOpen: { kind: stop, about: { en: the guard is open, es: el resguardo está abierto } }
    Magazine:
      { about: { en: blanks in the magazine, es: hay piezas en el cargador }, simulated: true }
  cylinders:
    A: { about: { en: feeder, es: alimentador }, valve: bistable, travel: 500ms }
    B: { about: { en: stamp, es: sello }, valve: centre-closed, travel: 700ms }
    C: { about: { en: ejector, es: expulsor }, travel: 300ms }
  job:
    dwell: { about: { en: time under load, es: tiempo en carga }, default: 1s, min: 100ms, max: 5s }
  start: { when: Magazine }
  cycle:
    - feed: A+
    - stamp: B+
    - hold: { for: dwell }
    - lift: B-
    - release: A-
    - eject: C+
    - clear: C-
  # The stamp must be up before the feeder lets go.
  home: C- B- A-
  rules:
    - { start: B+, onlyIf: a1 }
    - { start: A-, onlyIf: b0 }
    - never: YC and YB1
