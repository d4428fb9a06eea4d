# yaml-language-server: $schema=../config.schema.json
# A strip guillotine. The feed strokes once for each pitch of the length, while there is strip.
version: 1
machine:
  name: guillotine
  title: { en: Strip guillotine, es: Guillotina de fleje }
  inputs:
    Stop: stop
    GuardOpen: { kind: stop, about: { en: the guard is open, es: el resguardo está abierto } }
    Strip: { about: { en: there is strip, es: hay fleje }, simulated: true }
  cylinders:
    F: { about: { en: feed, es: avance }, travel: 300ms }
    C: { about: { en: clamp, es: pisador }, travel: 200ms }
    B: { about: { en: blade, es: cuchilla }, travel: 400ms }
  job:
    strokes: { about: { en: feed strokes, es: golpes de avance }, default: 3, min: 1, max: 200 }
  start: { when: Strip }
  cycle:
    - repeat: strokes
      steps: [{ push: F+ }, { return: F- }]
    - clamp: C+
    - cut: B+
    - lift: B-
    - release: C-
  again: Strip
  rules:
    - { start: B+, onlyIf: c1 }
    - { start: F+, onlyIf: b0 and c0 }
