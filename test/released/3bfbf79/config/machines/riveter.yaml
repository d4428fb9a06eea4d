# yaml-language-server: $schema=../config.schema.json
# A retrofit from a Micro/WIN export, with its data block and symbol table.
version: 1
machine:
  name: riveter
  title: { en: Riveter, es: Remachadora }
  inputs:
    Start: { kind: button, address: I0.0 }
    Stop: { kind: stop, address: I0.1, closed: true }
    Down: { about: { en: the ram is down, es: el pisón está abajo }, address: I0.2, simulated: Ram }
  outputs:
    Clamp: { about: { en: clamp valve, es: válvula de la mordaza }, address: Q0.0 }
    Ram: { about: { en: ram valve, es: válvula del pisón }, address: Q0.1 }
    Worn: { about: { en: change the die, es: cambie la matriz }, indicator: true, address: Q0.2 }
  count: Clamp
  rules:
    - never: Ram and not Clamp
logic: ladder
ladder: [riveter.awl, riveter-data.awl, riveter-symbols.csv]
# The count of rivets on this die outlives a restart.
retain: [VD200]
