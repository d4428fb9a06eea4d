# yaml-language-server: $schema=../config.schema.json
# A retrofit with no cycle. The machine's own S7-200 program is the logic.
version: 1
machine:
  name: mixer
  title: { en: Mixer, es: Mezcladora }
  inputs:
    Start: { kind: button, address: I0.0 }
    Stop: { kind: stop, address: I0.1, closed: true }
    Level:
      { about: { en: the tank is full, es: el tanque está lleno }, address: I0.2, simulated: Pump }
  outputs:
    Pump: { about: { en: filling pump, es: bomba de llenado }, address: Q0.0 }
    Drain: { about: { en: drain valve, es: válvula de vaciado }, address: Q0.1 }
    Stir: { about: { en: stirrer, es: agitador }, address: Q0.2 }
  count: Drain
  rules:
    - never: Pump and Drain
logic: ladder
ladder: mixer.awl
