name: timer 1 starts a sweep of three channels
firmware: adc-timer-sweep.s
strict: true
board: none
steps:
  - { set-pin: ADIN0, volts: 0.7V }
  - { set-pin: ADIN1, volts: 1.1V }
  - { set-pin: ADIN2, volts: 2.0V }
  - { expect-value: sweeps, is: 1, within: 1ms }
  - { expect-memory: AN0BUF, bytes: 3600 5500 9B00 }
  - { expect-value: ANCTR, is: 0x2049 }
  - { set-pin: ADIN1, volts: 3.3V }
  - wait: 5200cycles # one every 512
  - { expect-value: sweeps, is: 11 }
  - { expect-value: AN1BUF, is: 0xFF }
