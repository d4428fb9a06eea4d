# yaml-language-server: $schema=../config.schema.json
# The smallest machine: clamp, stamp, and bring both home together.
machine:
  name: stamp
  cylinders: { A: { travel: 500ms }, B: { travel: 300ms } }
  cycle: A+ B+ (A- B-)
