name: timer 5 takes its direction from a pin
firmware: timer5-direction-pin.s
strict: true
board: none
steps:
  - { set-pin: TM5IOA, level: high }
  - run-until: started
  - wait: 200cycles # 100 counts
  - { set-pin: TM5IOA, level: low }
  - wait: 80cycles
  - { expect-value: TM5BC, at-least: 59, at-most: 62 }
  - { expect-value: TM5UDICL.TM5UDIR, is: 1, within: 130cycles }
  - { set-pin: TM5IOA, level: high }
  - { expect-pin: P20, high-time: 16384cycles, low-time: 16384cycles, tolerance: 0.02% }
