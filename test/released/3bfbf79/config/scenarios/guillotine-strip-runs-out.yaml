# yaml-language-server: $schema=../scenario.schema.json
name: it cuts while there is strip, and finishes the piece in hand
config: ../machines/guillotine.yaml
steps:
  - job: { strokes: 5 }
  - wait: 100ms
  - press: Start
  - repeat:
      times: 5
      steps:
        - until: { step: return }
          within: 350ms
        - until: { f0: true }
  - wait: 2ms
  - expect: { step: clamp }
  - until: { parts: 2 }
  - set: { Strip: false }
  - until: { state: idle, parts: 3, fault: none }
    within: 5s
