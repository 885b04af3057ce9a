name: timer 5 counts four for each cycle of an encoder
firmware: timer5-encoder-4x.s
strict: true
board: none
steps:
  - { pattern: "00", pins: &encoder [TM5IOA, TM5IOB], every: 1us }
  - run-until: idle
  - { pattern: 01 11 10 00, pins: *encoder, every: 1us }
  - { expect-value: TM5BC, is: 0x1FFC }
  - { expect-value: TM5UDICL.TM5UDIR, is: 1 }
  - { pattern: 10 11 01 00, pins: *encoder, every: 1us, repeat: 1025 }
  - { expect-value: TM5BC, is: 0x1000 }
  - { expect-value: passes, is: 0, for: 10us }
  - { pattern: "10", pins: *encoder, every: 10us }
  - { expect-value: passes, is: 1 }
