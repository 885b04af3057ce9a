name: one conversion takes 4 us
firmware: adc-single.s
strict: true
board:
  parts:
    source: { type: voltage, pin: ADIN6, volts: 2.0V }
steps:
  - run-until: started
  - { expect-value: ANCTR, is: 0x0688, for: 3.5us }
  - { expect-value: ANCTR, is: 0x0608, within: 0.5us }
  - { expect-value: result, is: 0x9B, within: 5us }
