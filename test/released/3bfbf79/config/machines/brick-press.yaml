# yaml-language-server: $schema=../config.schema.json
# A hydraulic brick press. Its valves are plain outputs, and one pressure switch ends every stroke.
version: 1
machine:
  name: brick-press
  title: { en: Brick press, es: Prensa de ladrillos }
  inputs:
    Pressure:
      about: { en: a cylinder has stalled, es: un cilindro llegó a su tope }
      simulated: RamDown or RamUp or DrawerIn or DrawerOut
  outputs:
    RamDown: { about: { en: lower the ram, es: bajar el pisón } }
    RamUp: { about: { en: raise the ram, es: subir el pisón } }
    DrawerIn: { about: { en: drawer over the mould, es: cajón sobre el molde } }
    DrawerOut: { about: { en: drawer back to the hopper, es: cajón a la tolva } }
  cycle:
    # "for" lets the surge at the start of a stroke pass. Between strokes the switch must drop,
    # or one that is stuck on would end them all.
    - fill: { do: DrawerIn, for: 500ms, until: Pressure, within: 8s }
    - filled: { until: not Pressure, within: 2s }
    - withdraw: { do: DrawerOut, for: 500ms, until: Pressure, within: 8s }
    - withdrawn: { until: not Pressure, within: 2s }
    - press: { do: RamDown, for: 500ms, until: Pressure, within: 12s }
    - pressed: { until: not Pressure, within: 2s }
    - lift: { do: RamUp, for: 500ms, until: Pressure, within: 12s }
    - lifted: { until: not Pressure, within: 2s }
  start: { when: not Pressure }
  rules:
    - never: RamDown and RamUp
    - never: DrawerIn and (DrawerOut or RamDown)
