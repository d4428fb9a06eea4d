# yaml-language-server: $schema=../config.schema.json
# A cut-to-length line with a measuring wheel, a slow approach and a shear.
version: 1
machine:
  name: cut-to-length
  title: { en: Cut-to-length line, es: Línea de corte a medida }
  inputs:
    GuardOpen: { kind: stop, about: { en: the guard is open, es: el resguardo está abierto } }
    Stop: stop
    Fed:
      kind: counter
      unit: mm
      about: { en: measuring wheel, es: rueda de medición }
      simulated: { rates: { Feed and Speed > 10: 200, Feed and Speed <= 10: 20 } }
  cylinders:
    S: { about: { en: shear, es: cizalla }, travel: 300ms }
  outputs:
    Feed: { about: { en: feed rolls, es: rodillos de avance } }
    Speed: { unit: Hz, about: { en: speed of the rolls, es: velocidad de los rodillos } }
  job:
    length: { about: { en: length, es: largo }, default: 500 mm, min: 50 mm, max: 3000 mm }
  cycle:
    - fast: { zero: Fed, set: { Speed: 50 }, do: Feed, until: Fed >= length - 30 mm, within: 20s }
    - creep: { set: { Speed: 5 }, do: Feed, until: Fed >= length, within: 5s }
    - settle: { set: { Speed: 0 }, for: 200ms }
    - cut: S+
    - lift: S-
  again: true
  rules:
    - never: Feed and YS
    - { start: Feed, onlyIf: s0 }
