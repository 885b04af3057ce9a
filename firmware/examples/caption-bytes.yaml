name: the decoder delivers the bytes of line 21, the first low
firmware: caption-bytes.s
strict: true
captions: caption-bytes.scc
steps:
  - { expect-value: pair, is: 0x2C94, within: 1.1s }
  - { expect-value: pair, is: 0x49C8, within: 1.1s }
