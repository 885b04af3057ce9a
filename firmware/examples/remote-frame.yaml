name: the receiver delivers a Panasonic frame byte by byte
firmware: remote-frame.s
strict: true
steps:
  - run-until: idle
  - remote: volume-up
  - { expect-memory: frame, bytes: 02 20 80 00 20 A0 }
  - remote: power
  - { expect-memory: frame, bytes: 02 20 80 00 3D BD }
