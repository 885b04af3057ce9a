name: the pictures in the manual are what the set shows
firmware: ../tv.s
strict: true
board:
  base: reference-tv
  parts:
    video: { type: video, picture: ../programme.png, captions: ../programme.scc }
steps:
  - wait: 4s
  - { expect-screenshot: ../../../docs/tv-pop-on.png }
  - wait: 7s
  - remote: [channel-up]
  - send: "set volume 37\r"
  - remote: [volume-up]
  - { expect-screenshot: ../../../docs/tv-volume.png }
---
name: so are the other two styles of caption
firmware: ../tv.s
strict: true
board:
  base: reference-tv
  parts:
    video: { type: video, picture: ../programme.png, captions: ../programme.scc }
steps:
  - wait: 11s
  - { expect-screenshot: ../../../docs/tv-roll-up.png }
  - send: "set background 1\r"
  - wait: 6s
  - { expect-screenshot: ../../../docs/tv-paint-on.png }
