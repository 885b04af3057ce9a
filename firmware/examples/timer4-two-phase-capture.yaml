name: timer 4 measures the delay between two pins
firmware: timer4-two-phase-capture.s
strict: true
board: none
steps:
  - { pattern: "00", pins: [TM4IOA, TM4IOB], every: 1us }
  - run-until: idle
  - { pattern: 10 11, pins: [TM4IOA, TM4IOB], every: 1us }
  - { expect-value: delay, is: 3, within: 10us }
  - { pattern: 11 01 00, pins: [TM4IOA, TM4IOB], every: 20us } # falls capture nothing
  - { expect-value: delay, is: 3 }
