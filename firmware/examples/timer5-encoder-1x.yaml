name: timer 5 counts one for each cycle of an encoder
firmware: timer5-encoder-1x.s
strict: true
board: none
steps:
  - { pattern: "00", pins: &encoder [TM5IOA, TM5IOB], every: 1us }
  - run-until: idle
  - { pattern: 10 11 01 00, pins: *encoder, every: 1us, repeat: 10 }
  - { expect-value: TM5BC, is: 10 }
  - { pattern: 01 11 10 00, pins: *encoder, every: 1us, repeat: 3 }
  - { expect-value: TM5BC, is: 7 }
  - { pattern: 10 11 01 00, pins: *encoder, every: 1us, repeat: 4089 }
  - { expect-value: passes, is: 0, for: 10us }
  - { pattern: 10 11 01 00, pins: *encoder, every: 10us }
  - { expect-value: passes, is: 1 }
