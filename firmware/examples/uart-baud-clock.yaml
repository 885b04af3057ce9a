name: timer 1 clocks the UART at 19,200 bit/s
firmware: uart-baud-clock.s
strict: true
board:
  parts:
    terminal: { type: uart, from-chip: SBO0, to-chip: SBI0, baud: 19200, stop-bits: 2 }
steps:
  - send: U
  - { expect-pin: SBO0, period: 1248cycles, duty: 50% }
  - send: "Echo\r"
  - { expect-serial: "UEcho\r", within: 2ms }
