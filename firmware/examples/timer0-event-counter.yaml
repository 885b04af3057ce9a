name: timer 0 interrupts on every fourth edge
firmware: timer0-event-counter.s
strict: true
board: none
steps:
  - { set-pin: TM0IO, level: low }
  - run-until: idle
  - { pattern: 1 0, pins: TM0IO, every: 10us, repeat: 3 }
  - { expect-value: TM0BC, is: 0 }
  - { expect-value: underflows, is: 0 }
  - { pattern: 1 0, pins: TM0IO, every: 10us }
  - { expect-value: TM0BC, is: 3 }
  - { expect-value: underflows, is: 1 }
  - { pattern: 1 0, pins: TM0IO, every: 10us, repeat: 8 }
  - { expect-value: underflows, is: 3 }
