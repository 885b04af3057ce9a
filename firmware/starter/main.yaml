name: the volume keys count up and down, and stop at zero
firmware: main.s
strict: true                            # any warning fails it
steps:
  - { expect-text: COUNT 00, within: 100ms }
  - remote: [volume-up, volume-up]
  - expect-text: COUNT 02
  - remote: [volume-down, volume-down, volume-down]
  - expect-text: COUNT 00
  - { expect-value: count, is: 0 }
