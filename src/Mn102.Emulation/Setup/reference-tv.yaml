# The reference TV. No set is confirmed to use this chip, so the board is the mn102 project's own design.
# Change a copy and give it to --board. To change only a little, write `base: reference-tv` and just the parts that differ.
parts:
  video: { type: video, power: P27 }
  osd-oscillator: { type: osd-oscillator, frequency: 12MHz }
  pull-ups: { type: pull-up, pins: [P60, P61, P01, P02, P53] } # both I2C buses, and reset

  # I2C channel 0
  eeprom: { type: eeprom, model: 24c16, sda: P60, scl: P61 }

  # I2C channel 1. The tuner takes up to four bytes with no register number, and reports that its PLL is locked.
  tuner: { type: i2c-device, address: 0x60, sda: P01, scl: P02, pointer-bytes: 0, size: 4, replies: "40" }
  video-processor: { type: i2c-device, address: 0x44, sda: P01, scl: P02 }
  sound-processor: { type: i2c-device, address: 0x40, sda: P01, scl: P02 }

  remote: { type: ir-remote }
  keys:
    type: key-ladder
    pin: P03
    keys: { power: 0V, menu: 0.47V, channel-up: 0.94V, channel-down: 1.41V, volume-up: 1.89V, volume-down: 2.36V }

  volume: { type: rc-filter, pin: P15 }
  relay: { type: led, pin: P27 }
  standby: { type: led, pin: P41 }
  console: { type: uart, from-chip: P55, to-chip: P56, baud: 19200 }
