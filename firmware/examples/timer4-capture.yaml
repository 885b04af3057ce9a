name: timer 4 measures a pulse
firmware: timer4-capture.s
strict: true
board: none
steps:
  - { set-pin: TM4IOA, level: low }
  - run-until: idle
  - { pattern: 1 0, pins: TM4IOA, every: 500ns }
  - { expect-value: width, is: 3, within: 10us }
  - { pattern: 0 1 0, pins: TM4IOA, every: 8ms } # the counter wraps during this one
  - { expect-value: width, is: 48000 }
