name: timers 1 and 2 interrupt every 10 ms
firmware: timer12-interval.s
strict: true
board: none
steps:
  - run-until: loaded
  - { expect-memory: TM1BC, bytes: 5F EA }
  - run-until: on_interrupt
  - { expect-value: IAGR, is: 0x60 }
  - { expect-pin: P20, high-time: 10ms, low-time: 10ms, tolerance: 0.01% }
