# yaml-language-server: $schema=../config.schema.json
# A guillotine with a back gauge, which is homed once and can be jogged.
version: 1
machine:
  name: back-gauge
  title: { en: Guillotine with a back gauge, es: Guillotina con tope trasero }
  inputs:
    Left: button
    Right: button
    Key: { kind: setup, about: { en: setting up, es: ajuste } }
    Sheet:
      about: { en: the sheet is at the gauge, es: la chapa toca el tope }
      simulated: { when: not Gauge, after: 500ms }
  cylinders:
    C: { about: { en: clamp, es: pisador }, valve: centre-closed, travel: 400ms }
    B: { about: { en: blade, es: cuchilla }, valve: centre-closed, travel: 600ms }
  axes:
    Gauge: { about: { en: back gauge, es: tope trasero }, speed: 100 mm/s, min: 0 mm, max: 600 mm }
  job:
    depth: { about: { en: depth of the cut, es: medida del corte }, default: 120 mm, max: 600 mm }
  start: { buttons: [Left, Right], holdThrough: cut }
  cycle:
    - gauge: { move: Gauge, to: depth }
    - sheet: { until: Sheet }
    - clamp: C+
    - cut: B+
    - lift: B-
    - release: C-
  rules:
    - { start: B+, onlyIf: c1 }
    - { start: Gauge, onlyIf: b0 and c0 }
