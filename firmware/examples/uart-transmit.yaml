name: port 0 sends text with parity
firmware: uart-transmit.s
strict: true
board:
  parts:
    terminal: { type: uart, from-chip: SBO0, baud: 19200, parity: odd, stop-bits: 2 }
steps:
  - run-until: idle
  - { expect-value: SC0STR, is: 0x80 }
  - { expect-pin: SBO0, high-time: 52us, low-time: 52us } # U is 01010101
  - { expect-serial: "UART at 19200\r\n", within: 12ms }
  - { expect-value: SC0STR, is: 0, within: 200us }
