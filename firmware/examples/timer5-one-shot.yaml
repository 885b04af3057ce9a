name: timer 5 gives one pulse for each trigger
firmware: timer5-one-shot.s
strict: true
board: none
steps:
  - { set-pin: TM5IOB, level: high }
  - run-until: idle
  - { expect-pin: TM5IOA, level: low, for: 100us }
  - { set-pin: TM5IOB, level: low }
  - { expect-value: TM5MD, is: 0xC313 }
  - { expect-pin: TM5IOA, high-time: 4cycles }
  - { expect-pin: TM5IOA, level: low, for: 100us }
  - { expect-value: TM5MD, is: 0x4313 }
  - { expect-value: TM5BC, is: 0 }
  - { set-pin: TM5IOB, frequency: 10kHz }
  - { expect-pin: TM5IOA, period: 100us, high-time: 4cycles }
