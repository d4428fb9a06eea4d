# yaml-language-server: $schema=../config.schema.json
# Clamp and stamp with two hands. The stamp has no sensor at the die, so its stroke is timed.
version: 1
machine:
  name: clamp-and-stamp
  title: { en: Clamp and stamp, es: Sujeción y estampado }
  inputs:
    Left: button
    Right: button
  cylinders:
    A: { about: { en: clamp, es: mordaza }, travel: 500ms }
    B: { about: { en: stamp, es: sello }, travel: 300ms, out: none }
  start: { buttons: [Left, Right], holdThrough: stamp }
  cycle:
    - clamp: A+
    - stamp: B+
    - release: (A- B-)
  rules:
    - { start: B+, onlyIf: a1 }
