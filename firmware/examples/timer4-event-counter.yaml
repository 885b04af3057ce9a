name: timer 4 interrupts on the second and fifth pulse
firmware: timer4-event-counter.s
strict: true
board: none
steps:
  - { set-pin: TM4IOB, level: low }
  - run-until: idle
  - { pattern: 1 0, pins: TM4IOB, every: 10us }
  - { expect-memory: matches_a, bytes: 0000 0000 }
  - { pattern: 1 0, pins: TM4IOB, every: 10us }
  - { expect-memory: matches_a, bytes: 0000 0100 }
  - { pattern: 1 0, pins: TM4IOB, every: 10us, repeat: 2 }
  - { expect-value: TM4BC, is: 4 }
  - { pattern: 1 0, pins: TM4IOB, every: 10us }
  - { expect-memory: matches_a, bytes: 0100 0100 }
  - { pattern: 1 0, pins: TM4IOB, every: 10us, repeat: 10 }
  - { expect-memory: matches_a, bytes: 0300 0300 }
