name: each press wakes the CPU once, and toggles a pin
firmware: pin-interrupt.s
strict: true
board:
  parts:
    key: { type: button, pin: P10, resistor: false }
steps:
  - wait: 1ms
  - { expect-pin: P20, level: low }
  - press: key
  - { expect-pin: P20, level: high }
  - press: key
  - { expect-pin: P20, level: low }
  - { expect-value: wakes, is: 2 }
