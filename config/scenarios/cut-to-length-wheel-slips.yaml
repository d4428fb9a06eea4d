# yaml-language-server: $schema=../scenario.schema.json
name: two lengths are cut, and a wheel that slips is named
config: ../machines/cut-to-length.yaml
steps:
  - job: { length: 300 mm }
  - wait: 100ms
  - press: Start
  - until: { step: creep }
  - expect: { Speed: 5, Fed: { min: 270, max: 273 } }
  - until: { step: cut }
  - expect: { Feed: false, Speed: 0, Fed: { min: 300, max: 300.3 } }
  - until: { parts: 1 }
  - until: { step: cut }
  - expect: { Fed: { min: 300, max: 300.3 } }
  - until: { parts: 2 }

  - inject: Fed-slips
  - until: { fault: fast-timeout }
  - expect: { Feed: false, Speed: 0, parts: 2 }
