name: the watchdog interrupts only once the loop hangs
firmware: watchdog.s
strict: true
board: none
steps:
  - { expect-value: overflows, is: 0, for: 20ms }
  - { set-pin: P10, level: low }
  - { expect-value: overflows, is: 0, for: 5.4ms }
  - { expect-value: overflows, is: 1, within: 0.1ms }
  - wait: 11ms
  - { expect-value: overflows, is: 3 }
