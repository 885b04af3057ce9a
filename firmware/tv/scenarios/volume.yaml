name: the volume keys move the bar and the PWM, and the bar goes after 3 s
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - { expect-pin: PWM0, period: 341.3us, duty: 31.25% } # 20 steps of 4/256
  - remote: [volume-up, volume-up, volume-up, volume-down]
  - { expect-text: VOLUME 22 }
  - { expect-pin: PWM0, duty: 34.4% }
  - { expect-text: VOLUME 22, for: 2.5s }
  - { expect-no-text: VOLUME, within: 0.5s }
---
name: a held key repeats after a pause, and the volume stops at its ends
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - { remote: volume-down, hold: 0.35s }
  - { expect-text: VOLUME 19 }
  - { remote: volume-down, hold: 4s }
  - { expect-text: VOLUME 0 }
  - { expect-pin: PWM0, level: low, for: 2ms }
  - { press: volume-up, hold: 7.5s }
  - { expect-text: VOLUME 63 }
  - { expect-screenshot: volume-full.png, region: [56, 380, 528, 60] }
---
name: mute silences the sound and stays on the screen until a volume key ends it
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - { remote: mute, hold: 1s } # it does not repeat
  - { expect-text: MUTE, for: 4s }
  - { expect-pin: PWM0, level: low, for: 2ms }
  - { expect-device: sound-processor, at: 3, bytes: "01" }
  - remote: volume-up
  - { expect-no-text: MUTE }
  - { expect-text: VOLUME 21 }
  - { expect-device: sound-processor, at: 3, bytes: "00" }
