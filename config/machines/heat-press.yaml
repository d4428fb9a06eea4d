# yaml-language-server: $schema=../config.schema.json
# A heat press whose platen is held at a temperature, and that closes only once it is hot.
# A thermostat of its own must limit the heater too, as a relay can weld.
version: 1
machine:
  name: heat-press
  title: { en: Heat press, es: Prensa térmica }
  inputs:
    HeatOn: { kind: button, about: { en: switches the heating on, es: enciende la calefacción } }
    Left: button
    Right: button
    Platen:
      kind: number
      unit: °C
      hysteresis: 2
      about: { en: temperature, es: temperatura }
      simulated: { from: 20, to: 300, rates: { Heater: 12, not Heater: -1 } }
  cylinders:
    P: { about: { en: platen, es: plato }, travel: 500ms }
  outputs:
    Heater: { about: { en: heater, es: resistencia }, while: Platen < heat }
    Hot: { indicator: true, while: Platen >= heat - 5 }
  ready: HeatOn
  alarms:
    too-hot:
      when: Platen > 240 °C
      cause: { en: The platen is too hot., es: El plato está demasiado caliente. }
      remedy:
        en: Switch off at the mains. The heater's relay may have welded.
        es: Corte la corriente. El relé de la resistencia puede estar soldado.
  job:
    heat: { about: { en: temperature, es: temperatura }, default: 160 °C, min: 60 °C, max: 220 °C }
    time: { about: { en: pressing time, es: tiempo de prensado }, default: 10s, max: 5min }
  start: { buttons: [Left, Right], when: Platen >= heat - 5, holdThrough: close }
  cycle:
    - close: P+
    - press: { for: time }
    - open: P-
