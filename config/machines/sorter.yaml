# yaml-language-server: $schema=../config.schema.json
# A sorter. A belt brings each part to an eye, and a gate pushes the metal ones off.
version: 1
machine:
  name: sorter
  title: { en: Metal sorter, es: Clasificadora de metal }
  inputs:
    Eye:
      about: { en: a part is at the gate, es: hay una pieza en el desviador }
      simulated: { when: Belt, after: 800ms }
    Metal: { about: { en: the part is of metal, es: la pieza es de metal } }
    BinFull: { about: { en: the metal bin is full, es: el contenedor de metal está lleno } }
  cylinders:
    G: { about: { en: gate, es: desviador }, travel: 300ms }
  outputs:
    Belt: { about: { en: belt motor, es: motor de la cinta } }
    Run: { about: { en: running lamp, es: piloto de marcha }, indicator: true, while: running }
  alarms:
    bin-full:
      when: BinFull
      for: 500ms
      action: finish
      cause: { en: The metal bin is full., es: El contenedor de metal está lleno. }
      remedy: { en: 'Empty it, and press Start.', es: Vacíelo y pulse Start. }
  cycle:
    - arrive: { do: Belt, until: Eye, within: 5s }
    - if: Metal
      steps: [{ push: G+ }, { back: G- }]
      else: [{ pass: { do: Belt, for: 1s } }]
    - gap: { until: not Eye, within: 1s }
  again: true
  rules:
    - never: Belt and YG
