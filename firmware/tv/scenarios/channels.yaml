# The tuner takes (picture carrier + 45.75 MHz) * 16, a control byte and the band.
name: the set starts on channel 3, with a banner that goes after 3 s
firmware: ../tv.s
strict: true
steps:
  - { expect-i2c: S C0 06 B0 8E A0 P, channel: 1, within: 20ms } # 61.25 MHz
  - { expect-text: [CH 3, CAPTION CC1], within: 0.1s }
  - { expect-no-text: CH, within: 3.1s }
  - remote: info
  - { expect-text: CH 3 }
  - remote: info
  - { expect-no-text: CH }
---
name: digits choose a channel in each band
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - remote: "1"
  - { expect-text: CH 1- }
  - remote: "1"
  - { expect-text: CH 11 }
  - { expect-device: tuner, bytes: 0F 50 8E 90 } # 199.25 MHz
  - remote: ["4", "0"]
  - { expect-device: tuner, bytes: 2A 10 8E 30 } # 627.25 MHz
  - remote: ["5", ok]
  - { expect-device: tuner, bytes: 07 B0 8E A0 } # 77.25 MHz
  - remote: "7" # no channel has two digits that start with it
  - { expect-device: tuner, bytes: 0D D0 8E 90 } # 175.25 MHz
  - remote: "6"
  - { expect-text: CH 6-, for: 1.5s }
  - { expect-device: tuner, bytes: 08 10 8E A0, within: 0.5s } # 83.25 MHz
  - remote: last
  - { expect-text: CH 7 }
  - remote: ["0", "1"] # there is no channel 1
  - { expect-text: CH 7 }
---
name: the channel keys go round, and leave the video socket
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - remote: [channel-down, channel-down]
  - { expect-text: CH 69 }
  - { expect-device: tuner, bytes: 34 F0 8E 30 } # 801.25 MHz
  - remote: input
  - { expect-text: VIDEO }
  - { expect-device: video-processor, at: 5, bytes: "01" }
  - remote: channel-up
  - { expect-text: CH 2 }
  - { expect-device: video-processor, at: 5, bytes: "00" }
---
name: without a signal the screen goes blue
firmware: ../tv.s
strict: true
board:
  base: reference-tv
  parts:
    video: { type: video, loss: [{ from: 0.2s, to: 2s }] }
steps:
  - { expect-text: NO SIGNAL, within: 1.2s }
  - wait: 0.1s
  - { expect-screenshot: no-signal.png }
  - { expect-no-text: NO SIGNAL, within: 1.7s }
