# yaml-language-server: $schema=config.schema.json
# The punch press with no devices, so it is simulated. The other model is `eccentric`.
version: 1
machine: press
settings: { model: washer }
job: { runTime: 1min }
http: { host: 127.0.0.1, port: 8080 }
timers: { T37: 3s, deadTime: 50ms }
fitted: [TopCam, GuardOpen, StripPresent, ClutchEngaged, FaultLamp]
plant: { stripM: 100 }
