name: timer 4 gives a PWM of 1.2 MHz, and follows a new duty
firmware: timer4-pwm.s
strict: true
board: none
steps:
  - run-until: idle
  - { expect-pin: TM4IOA, period: 10cycles, duty: 60% }
  - { write: TM4CB, value: 3 }
  - { expect-pin: TM4IOA, period: 10cycles, duty: 20%, within: 5us }
