# yaml-language-server: $schema=../config.schema.json
# The built-in disc cutter as a description, with no options. The built-in one watches for more.
version: 1
machine:
  name: disc-cutter
  title: { en: Disc cutter, es: Cortadora de discos }
  inputs:
    Start: button
    Stop: stop
    S1: { about: { en: sheets are on the stack, es: hay láminas en la pila }, simulated: true }
    S2: { about: { en: the head is on the sheet, es: el cabezal toca la lámina }, simulated: Y1 }
    S3: { about: { en: the head is up, es: el cabezal está arriba }, simulated: not Y1 }
  outputs:
    Y1: { about: { en: lower the head, es: bajar el cabezal } }
    Y2: { about: { en: lower the cups, es: bajar las ventosas } }
    Y5: { about: { en: vacuum, es: vacío } }
    Y4: { about: { en: tray ready to catch, es: bandeja lista }, address: Q0.4 }
    Lamp: { about: { en: running, es: en marcha }, address: Q0.5 }
  cylinders:
    Arm:
      { about: { en: rotary arm, es: brazo }, coil: Y3, home: S5, out: S4, travel: 1s, limit: 3s }
  job:
    cut: { about: { en: cutting time, es: tiempo de corte }, default: 3.5s, min: 1s, max: 10s }
  start: { when: S1 and S3 and not S2 }
  cycle:
    - descend: { do: [Lamp+, Y1+], until: S2, within: 6s }
    - touch: { do: Y2+, for: 300ms }
    - grip: { do: Y5+, for: 2s }
    - lift: { do: Y1-, until: S3, within: 6s }
    - clamp: Arm+
    - cut: { do: [Y2-, Y5-, Y4+], for: cut }
    - lower: Arm-
    - eject: { do: Y4-, for: 1s }
  again: S1
  rules:
    - never: Y1 and Y3
    - { start: Arm+, onlyIf: S3 }
    - { start: Y1, onlyIf: S5 }
