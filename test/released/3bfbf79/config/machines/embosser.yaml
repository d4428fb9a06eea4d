# yaml-language-server: $schema=../config.schema.json
# An embossing press fed by a belt. Its ram has no sensors, and a light barrier stops it.
version: 1
machine:
  name: embosser
  title: { en: Embossing press, es: Prensa de grabar }
  inputs:
    Stop: stop
    Barrier: { kind: stop, about: { en: the light barrier is broken, es: barrera de luz cortada } }
  cylinders:
    Ram: { about: { en: ram, es: pisón }, travel: 800ms, home: none, out: none }
  outputs:
    Belt: { about: { en: belt motor, es: motor de la cinta } }
  job:
    feed: { about: { en: belt time, es: tiempo de cinta }, default: 1.5s, min: 200ms, max: 10s }
    dwell:
      { about: { en: time under load, es: tiempo en carga }, default: 2s, min: 100ms, max: 1min }
  cycle:
    - feed: { do: Belt, for: feed }
    - down: Ram+
    - emboss: { for: dwell }
    - up: Ram-
  again: true
  rules:
    - never: Belt and YRam
job: { batch: 20 }
