name: the menu's sliders reach the video and sound processors
firmware: ../tv.s
strict: true
steps:
  - { expect-device: video-processor, bytes: 20 30 20 20 18 00, within: 20ms }
  - wait: 0.1s
  - remote: [menu, ok, right, down, left, down, right, down, left, down, right]
  - { expect-text: [PICTURE, SHARPNESS            25] }
  - { expect-device: video-processor, bytes: 21 2F 21 1F 19 00 }
  - remote: [down, right, up, right, up, left, up, right, up, right]
  - { expect-text: [SOUND, VOLUME               21] }
  - { expect-device: sound-processor, bytes: 21 1F 21 00 }
  - remote: [return, return]
  - { expect-no-text: SOUND, within: 0.3s }
---
name: the caption page chooses the service and the background
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - remote: [menu, left, down, left, left, down, ok, down, right]
  - { expect-text: [SERVICE      CC4, BACKGROUND   SHADED, ON MUTE      CC1] }
  - { expect-screenshot: menu-caption.png, region: [72, 88, 496, 200] }
---
name: a shutter unrolls the menu and rolls it up, and the cursor waits for it
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - { remote: menu, pause: 0.14s }
  - { expect-value: VSHT0.VSON0, is: 1 }
  - { expect-value: OSD2.SOUT, is: 0 }
  - { expect-screenshot: menu-wipe.png, region: [72, 88, 496, 200] }
  - { expect-value: OSD2.SOUT, is: 1, within: 0.2s }
  - { expect-value: VSHT0.VSON0, is: 0 }
  - { remote: menu, pause: 0.1s }
  - { expect-value: VSHT0.VSON0, is: 1 }
  - { expect-no-text: PICTURE, within: 0.3s }
---
name: the menu closes by itself after 30 s
firmware: ../tv.s
strict: true
steps:
  - wait: 0.1s
  - remote: menu
  - wait: 29.5s
  - { expect-text: PICTURE }
  - { expect-no-text: PICTURE, within: 1s }
