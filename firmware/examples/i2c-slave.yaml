name: the controller sends two bytes as slave
firmware: i2c-slave.s
strict: true
board:
  parts:
    pull-ups: { type: pull-up, pins: [SDA1, SCL1] }
    master: { type: i2c-master, sda: SDA1, scl: SCL1 }
steps:
  - run-until: idle
  - { i2c-transfer: 0x25, outcome: not-acknowledged }
  - { i2c-transfer: 0x24, read: 55 AA }
  - { expect-i2c: S 49 55 AA N P, channel: 1 }
  - { expect-memory: statuses, bytes: 4924 5520 AA28 }
  - { expect-value: I2CDREC.BB, is: 1 }
