name: PWM0 is high for a quarter of its period
firmware: pwm-voltage.s
strict: true
board: none
steps:
  - run-until: idle
  - { expect-pin: PWM0, period: 4096cycles, duty: 25% }
