# yaml-language-server: $schema=../config.schema.json
# A hydraulic press with a pump, a stack light, an overload and a key for setting up.
version: 1
machine:
  name: hydraulic-press
  title: { en: Hydraulic press, es: Prensa hidráulica }
  inputs:
    PumpOn: { kind: button, about: { en: starts the pump, es: arranca la bomba } }
    Left: button
    Right: button
    Stop: stop
    Key: { kind: setup, about: { en: setting up, es: ajuste } }
    Pressure:
      about: { en: the pressure is reached, es: se alcanzó la presión }
      simulated: { when: YR1 and r1, after: 400ms }
    Overload: { about: { en: the overload has tripped, es: saltó el térmico } }
    LowOil: { about: { en: the oil is low, es: falta aceite } }
  cylinders:
    C: { about: { en: clamp, es: pisador }, valve: centre-closed, travel: 600ms }
    R: { about: { en: ram, es: pistón }, valve: centre-closed, travel: 1200ms }
  outputs:
    Pump: { about: { en: oil pump, es: bomba de aceite }, while: ready }
    Green: { indicator: true, while: ready }
    Yellow: { indicator: true, while: idle and not ready }
    Red: { indicator: true, while: faulted }
  ready: PumpOn
  alarms:
    overload:
      when: Overload
      cause: { en: The pump's overload has tripped., es: Saltó el térmico de la bomba. }
      remedy:
        en: Let the motor cool, reset the overload relay, and then reset here.
        es: Deje enfriar el motor, rearme el relé térmico y luego rearme aquí.
    low-oil:
      when: LowOil
      for: 2s
      action: warn
      cause: { en: The oil is low., es: Falta aceite. }
      remedy: { en: Look for a leak and fill the tank., es: Busque fugas y llene el depósito. }
  job:
    dwell: { about: { en: time under pressure, es: tiempo bajo presión }, default: 1s, max: 20s }
  start: { buttons: [Left, Right], holdThrough: press }
  cycle:
    - clamp: C+
    # Within one step, until and for run together. The dwell must begin at pressure, so it has its own.
    - press: { do: R+, until: Pressure, within: 4s }
    - hold: { for: dwell }
    - lift: R-
    - release: C-
  rules:
    - { start: R+, onlyIf: c1 }
    - { start: C-, onlyIf: r0 }
