name: port 0 receives on an outside clock, and sees a parity error
firmware: clocked-receive.s
strict: true
board: none
steps:
  - { pattern: "11", pins: &wires [SBT0, SBI0], every: 1us }
  - run-until: idle
  - { pattern: 01 11 00 10 01 11 00 10 00 10 01 11 00 10 01 11, pins: *wires, every: 500ns }
  - { expect-value: SC0STR, is: 0x40 }
  - { pattern: 01 11, pins: *wires, every: 500ns }
  - { expect-memory: status, bytes: 10 A5, within: 10us }
  - { expect-value: SC0STR, is: 0 }
  - { pattern: 01 11 00 10 01 11 00 10 00 10 01 11 00 10 01 11, pins: *wires, every: 500ns }
  - { pattern: 00 10, pins: *wires, every: 500ns }
  - { expect-memory: status, bytes: 12 A5, within: 10us }
