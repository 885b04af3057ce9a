name: all six keys on the front work
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - press: [channel-up, channel-up, channel-down]
  - { expect-text: CH 4 }
  - press: [volume-down, volume-down, volume-up]
  - { expect-text: VOLUME 19 }
  - press: [menu, channel-down, volume-up]
  - { expect-text: BRIGHTNESS           33 }
  - press: power
  - { expect-led: relay, lit: false }
  - press: power
  - { expect-led: relay, lit: true }
---
name: a bounce is no key press
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - { press: power, hold: 8ms }
  - { expect-led: relay, lit: true, for: 0.2s }
---
name: frames for other devices, and damaged ones, are ignored
firmware: ../tv.s
steps:
  - wait: 0.1s
  - { ir: kaseikyo, bytes: 02 20 A0 00 20 80 } # a stereo's volume-up
  - { ir: kaseikyo, bytes: 02 20 80 00 20 A1 } # a wrong check byte
  - { ir: kaseikyo, bytes: 54 32 80 00 20 A0 } # another maker
  - { expect-warnings: [] }
  - { ir: nec, bytes: 04 FB 02 FD } # its timing does not fit the receiver's set-up, which the emulator warns of
  - { expect-no-text: VOLUME }
  - { ir: kaseikyo, bytes: 02 20 80 00 20 A0 }
  - { expect-text: VOLUME 21 }
