name: settings are written once, a second after the last change, and come back after a reset
firmware: ../tv.s
strict: true
steps:
  - { expect-i2c: S A0 00 14 03 01 00 00 20 30 20 20 18 00 20 20 20 00 85 P, within: 1.1s } # the defaults, into an erased EEPROM
  - remote: [volume-up, volume-up, channel-up]
  - { expect-device: eeprom, bytes: 14 03, for: 0.6s }
  - { expect-device: eeprom, bytes: 16 04, within: 0.4s }
  - wait: 10ms
  - reset: 1ms
  - { expect-text: CH 4, within: 0.1s }
  - remote: volume-up
  - { expect-text: VOLUME 23 }
---
name: a wrong checksum, or a value out of range, brings back the defaults
firmware: ../tv.s
strict: true
board:
  base: reference-tv
  parts:
    factory: { type: i2c-master, sda: P60, scl: P61 }
steps:
  - wait: 1.2s
  - { i2c-transfer: 0x50, write: 00 14 09 01 00 00 20 30 20 20 18 00 20 20 20 00 7F }
  - wait: 10ms
  - reset: 1ms
  - { expect-text: CH 9, within: 0.1s }
  - { i2c-transfer: 0x50, write: 01 0A }
  - wait: 10ms
  - reset: 1ms
  - { expect-text: CH 3, within: 0.1s }
  - { i2c-transfer: 0x50, write: 00 40 09 01 00 00 20 30 20 20 18 00 20 20 20 00 53 } # the sum is right, but the volume is 64
  - wait: 10ms
  - reset: 1ms
  - { expect-text: CH 3, within: 0.1s }
---
name: the set works without its EEPROM and its tuner
firmware: ../tv.s
strict: true
board: { base: reference-tv, remove: [eeprom, tuner] }
steps:
  - wait: 0.1s
  - remote: volume-up
  - { expect-text: VOLUME 21 }
  - send: "status\r"
  - { expect-serial: i2c-failures 2, within: 0.1s }
