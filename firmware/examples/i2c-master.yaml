name: the controller reads two bytes as master
firmware: i2c-master.s
strict: true
board:
  parts:
    pull-ups: { type: pull-up, pins: [SDA1, SCL1] }
    slave: { type: i2c-device, address: 0x7E, sda: SDA1, scl: SCL1, contents: 85 33 }
steps:
  - { expect-pin: SCL1, period: 12.5us }
  - { expect-i2c: S FD 85 33 N P, channel: 1, within: 1ms }
  - { expect-memory: statuses, bytes: FD40 8540 3348 }
  - { expect-value: I2CDREC.MODE, is: 0 }
  - { expect-value: I2CDREC.BB, is: 1 }
