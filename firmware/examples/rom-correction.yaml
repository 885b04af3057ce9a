name: a corrected operand reaches the CPU
firmware: rom-correction.s
strict: true
board: none
steps:
  - run-until: idle
  - { expect-value: before, is: 0x11 }
  - { expect-value: after, is: 0x22 }
