name: timer 4 gives two square waves of 300 kHz
firmware: timer4-two-phase-pwm.s
strict: true
board: none
steps:
  - run-until: idle
  - { expect-pin: TM4IOA, period: 40cycles, duty: 50% }
  - { expect-pin: TM4IOB, period: 40cycles, duty: 50% }
