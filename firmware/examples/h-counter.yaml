name: an NTSC field has 262 or 263 lines
firmware: h-counter.s
strict: true
board:
  parts:
    lines: { type: clock, pin: HI0, frequency: 15734.27Hz }
    fields: { type: clock, pin: VSYNC, frequency: 59.94Hz }
steps:
  - wait: 3fields
  - { expect-value: lines, at-least: 262, at-most: 263 }
