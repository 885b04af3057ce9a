name: standby saves the settings, stops the display and halts, until the power key
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - { expect-led: relay, lit: true }
  - { expect-led: standby, lit: false }
  - remote: [volume-up, power]
  - { expect-device: eeprom, bytes: "15" }
  - { expect-led: relay, lit: false }
  - { expect-led: standby, lit: true }
  - { expect-value: PCNT0.OSDPOFF, is: 0 }
  - { expect-value: CPUM.HALT, is: 1, within: 1ms }
  - { expect-pin: PWM0, level: low, for: 2ms }
  - { expect-screenshot: standby.png }
  - remote: [volume-up, menu, channel-up]
  - { expect-no-text: [VOLUME, PICTURE, CH] }
  - remote: power
  - { expect-led: relay, lit: true }
  - { expect-led: standby, lit: false }
  - { expect-text: CH 3 }
  - { expect-pin: PWM0, duty: 32.8% }
---
name: the watchdog restarts firmware that hangs
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - remote: channel-up
  - wait: 3s
  - send: "hang\r"
  - { expect-serial: "hang\r\n", within: 5ms }
  - { expect-serial: MN102 TV service console, within: 0.1s }
  - { expect-text: CH 4, within: 0.1s }
  - send: "status\r"
  - { expect-serial: restarts 1, within: 0.1s }
---
name: the watchdog also works in standby, and an undefined instruction restarts too
firmware: ../tv.s
steps:
  - wait: 0.1s
  - remote: power
  - send: "hang\r"
  - { expect-led: relay, lit: true, within: 0.1s }
  - { expect-warnings: [] }
  - { write: hang, bytes: FF }
  - wait: 0.1s
  - send: "hang\r"
  - wait: 0.1s
  - send: "status\r"
  - { expect-serial: restarts 2, within: 0.1s }
  - { expect-warnings: undefined-instruction }
