name: port 0 reads from a slave
firmware: serial-i2c-receive.s
strict: true
board:
  parts:
    slave: { type: i2c-device, address: 0x50, sda: SBO0, scl: SBT0, contents: 5A C3 }
steps:
  - { expect-i2c: S A1 5A C3 N P, sda: SBO0, scl: SBT0, within: 1ms }
  - { expect-memory: received, bytes: A1 5A C3 }
