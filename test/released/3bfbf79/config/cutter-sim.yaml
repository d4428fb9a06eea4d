# yaml-language-server: $schema=config.schema.json
# The disc cutter with no devices, so it is simulated. Only `machine` is required.
version: 1
machine: cutter
scan: 2ms
debounce: 5ms
timers: { T37: 300ms, T33: 2s }
job: { sheetMm: 840, thicknessMm: 3 }
fitted: [SelManual, GuardOpen, BladeMotor, Shredder, FaultLamp]
plant: { sheets: 50 }
http: { host: 127.0.0.1, port: 8080 }
