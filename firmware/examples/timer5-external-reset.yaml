name: a pin clears timer 5
firmware: timer5-external-reset.s
strict: true
board: none
steps:
  - { set-pin: TM5IC, level: low }
  - run-until: idle
  - { expect-value: TM5CAICL.TM5CAIR, is: 0, for: 16300cycles }
  - { expect-value: TM5CAICL.TM5CAIR, is: 1, within: 100cycles }
  - { set-pin: TM5IC, level: high }
  - { expect-value: TM5BC, is: 0, for: 1ms }
  - { set-pin: TM5IC, level: low }
  - wait: 200cycles
  - { expect-value: TM5BC, at-least: 99, at-most: 101 }
