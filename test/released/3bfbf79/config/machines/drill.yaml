# yaml-language-server: $schema=../config.schema.json
# A drill with a two-position table. The spindle runs from the clamp to the last hole.
version: 1
machine:
  name: drill
  title: { en: Two-position drill, es: Taladro de dos posiciones }
  inputs:
    Part: { about: { en: a part is in place, es: hay una pieza }, simulated: true }
    Manual: manual
  cylinders:
    A: { about: { en: clamp, es: mordaza }, valve: bistable, travel: 400ms }
    B: { about: { en: feed, es: avance }, travel: 1s }
    C: { about: { en: table, es: mesa }, valve: bistable, travel: 600ms }
  outputs:
    Spindle: { about: { en: spindle motor, es: motor del husillo } }
  start: { when: Part }
  cycle:
    - clamp: A+
    - spin: { do: Spindle+, for: 500ms }
    # Each hole takes two pecks, to clear the chips.
    - { repeat: 2, steps: B+ B- }
    - shift: C+
    - { repeat: 2, steps: B+ B- }
    - back: [C-, Spindle-]
    - release: A-
  rules:
    - never: YB and not Spindle
    - { start: B+, onlyIf: a1 }
    - { start: C+, onlyIf: b0 }
