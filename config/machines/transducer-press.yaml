# yaml-language-server: $schema=../config.schema.json
# A hydraulic press that presses to a pressure, which a transducer measures.
version: 1
machine:
  name: transducer-press
  title: { en: Press with a transducer, es: Prensa con transductor }
  inputs:
    PumpOn: { kind: button, about: { en: starts the pump, es: arranca la bomba } }
    Left: button
    Right: button
    Pressure:
      kind: number
      unit: bar
      hysteresis: 2
      about: { en: in the ram, es: en el pistón }
      simulated: { from: 0, to: 230, rates: { Load and r1: 100, YR0: -400 } }
  cylinders:
    R: { about: { en: ram, es: pistón }, valve: centre-closed, travel: 1200ms }
  outputs:
    Pump: { about: { en: oil pump, es: bomba de aceite }, while: ready }
    Load: { about: { en: pressure valve, es: válvula de presión } }
  ready: PumpOn
  alarms:
    overpressure:
      when: Pressure > 225 bar and Load
      cause: { en: The pressure is too high., es: La presión es demasiado alta. }
      remedy: { en: Check the relief valve., es: Revise la válvula de alivio. }
  job:
    target: { about: { en: pressure, es: presión }, default: 180 bar, min: 20 bar, max: 220 bar }
    dwell: { about: { en: time under pressure, es: tiempo bajo presión }, default: 1s, max: 20s }
  start: { buttons: [Left, Right], holdThrough: press }
  cycle:
    - close: R+
    - press: { do: Load, until: Pressure >= target, within: 5s }
    - hold: { for: dwell }
    - open: { do: R-, until: Pressure < 5 bar, within: 4s }
  rules:
    - { start: Load, onlyIf: r1 }
