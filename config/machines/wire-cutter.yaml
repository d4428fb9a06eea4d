# yaml-language-server: $schema=../config.schema.json
# A wire cutter with a stepper feed, which cuts a batch to one length.
version: 1
machine:
  name: wire-cutter
  title: { en: Wire cutter, es: Cortadora de cable }
  inputs:
    NoWire: { about: { en: the wire has run out, es: se acabó el cable } }
  cylinders:
    K: { about: { en: knife, es: cuchilla }, travel: 150ms }
  axes:
    Roll: { about: { en: feed roll, es: rodillo de avance }, speed: 400 mm/s }
  alarms:
    no-wire:
      when: NoWire
      action: finish
      cause: { en: The wire has run out., es: Se acabó el cable. }
      remedy: { en: Thread a new reel., es: Enhebre un carrete nuevo. }
  job:
    length: { about: { en: length, es: largo }, default: 250 mm, min: 5 mm, max: 10 m }
  cycle:
    - feed: { move: Roll, by: length }
    - cut: K+
    - open: K-
  again: true
  rules:
    - { start: Roll, onlyIf: k0 }
    - never: Roll and YK
