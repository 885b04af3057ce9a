name: port 0 writes to an EEPROM
firmware: serial-i2c-transmit.s
strict: true
board:
  parts:
    eeprom: { type: eeprom, model: 24c02, sda: SBO0, scl: SBT0 }
steps:
  - { expect-value: SC0STR.SC0IST, is: 1, within: 1ms }
  - { expect-pin: SBT0, period: 128cycles, duty: 50% }
  - run-until: idle
  - { expect-i2c: S A0 10 5A P, sda: SBO0, scl: SBT0 }
  - { expect-device: eeprom, at: 0x10, bytes: 5A }
