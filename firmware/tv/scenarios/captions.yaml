# The seconds in each file's timecodes are those of the run: its first line is sent at 1 s.
name: pop-on captions are built unseen, and swapped in
firmware: ../tv.s
strict: true
captions: pop-on.scc
steps:
  - { expect-no-text: FIRST, for: 2s }
  - { expect-text: [FIRST, CAPTION], within: 0.1s }
  - { expect-no-text: CH 3 } # the greeting gives way
  - { expect-text: SECOND, within: 1.5s }
  - { expect-no-text: FIRST }
  - { expect-text: FIRST, within: 1s } # the swap kept it
  - { expect-no-text: FIRST, within: 1.1s }
  - { expect-text: OVERR., within: 1.6s } # column 32 takes each further letter in turn
  - { expect-text: ROLLED, within: 1s }
  - { expect-no-text: OVERR }
---
name: roll-up keeps as many rows as its window has, and the window can move and shrink
firmware: ../tv.s
strict: true
captions: roll-up.scc
steps:
  - wait: 2.5s
  - { expect-text: [ONE, TWO] }
  - { expect-value: OSD3.BFLD, is: 1, within: 0.6s } # it rolls smoothly
  - { expect-value: roll_offset, is: 0, within: 0.25s }
  - { expect-text: [TWO, THREE] }
  - { expect-no-text: ONE }
  - wait: 1.5s
  - { expect-text: [TWO, THREE, FOUR, FIVE] }
  - wait: 0.7s
  - { expect-screenshot: roll-up-moved.png, region: [40, 32, 160, 120] }
  - wait: 1s
  - { expect-text: [FOUR, FIVE] }
  - { expect-no-text: [TWO, THREE] }
  - { expect-text: POPPED, within: 1s }
  - { expect-no-text: FIVE }
---
name: paint-on shows each letter as it comes, and edits in place
firmware: ../tv.s
strict: true
captions: paint-on.scc
steps:
  - { expect-text: PAINTED, within: 1.4s }
  - { expect-no-text: SLOWLY }
  - { expect-text: PAINTED ON SLOWLY, within: 0.3s }
  - wait: 1s # a doubled backspace counts once, but a third, and one after a gap, count again
  - { expect-text: PAINTED ON SLO }
  - { expect-no-text: SLOW }
  - { expect-text: PAINTED IN SLO, within: 1s }
  - { expect-no-text: SLO, within: 1s }
  - { expect-text: SAINTED IN   GAP, within: 1.4s }
  - { expect-text: SAINTED IN   GAP!, within: 1.2s } # what came between was for the text service
  - { expect-no-text: HIDDEN }
---
name: colours, italics, underline, flashing, backgrounds, indents and tabs
firmware: ../tv.s
strict: true
captions: styles.scc
steps:
  - wait: 9.1s
  - { expect-text: [italic underlined  all three, gap  here  flash, a b c d e f g h i j k l m n o p] }
  - { expect-screenshot: styles.png, within: 0.4s }
  - { expect-screenshot: styles-flashed.png, region: [40, 190, 320, 40], within: 0.6s } # a whole flash takes under a second
  - { expect-screenshot: styles.png, within: 0.35s }
---
name: the last column, a preamble in mid-row, and the base row of an empty window follow the letter of the rules
firmware: ../tv.s
strict: true
captions: fine-points.scc
steps:
  - wait: 1.9s
  - { expect-text: AB D } # with the cursor in column 32, a backspace erases column 31
  - wait: 1s
  - { expect-text: EFG }
  - { expect-no-text: EFGH } # and deleting to the end erases column 32
  - wait: 1s
  - { expect-text: IJKÜ } # an extended character replaces its stand-in there too
  - wait: 1s
  - { expect-text: GREEnERY }
  - { expect-value: pen, is: 0x8092 } # still green: colour 2
  - wait: 1s
  - { expect-text: RESUMED }
  - { expect-value: cursor_row, is: 4 } # row 5, where the other channel interrupted it
  - wait: 1s
  - { expect-text: BOTTOM }
  - { expect-value: cursor_row, is: 14 }
---
name: losing the data erases the hidden caption too
firmware: ../tv.s
strict: true
captions: interrupted.scc
board:
  base: reference-tv
  parts:
    video: { type: video, loss: [{ from: 1.6s, to: 3s }] }
steps:
  - { expect-text: FRESH, within: 5s }
  - { expect-no-text: STALE }
---
name: every special and extended character is shown
firmware: ../tv.s
strict: true
captions: characters.scc
steps:
  - wait: 9.5s
  - expect-text:
      - áéíóúç÷Ññ█
      - ®°½¿™¢£♪à èâêîôû
      - ÁÉÓÚÜü‘¡*’—©℠•“”
      - ÀÂÇÈÊËëÎÏïÔÙùÛ«»
      - ÃãÍÌìÒòÕõ{}\^_|~
      - ÄäÖöß¥¤¦ÅåØø┌┐└┘
  - { expect-screenshot: characters.png, region: [40, 88, 304, 192] }
---
name: parity errors give blocks, and a damaged control code is made up for by its repeat
firmware: ../tv.s
strict: true
captions: errors.scc
steps:
  - wait: 5.5s
  - { expect-text: ACDEA█ }
  - { expect-text: KEEP } # its erase command had a damaged second byte
  - { expect-text: [XY, PQ] } # one backspace each, of which one copy was damaged
  - { expect-no-text: [XYZ, XY█, PQR] }
  - { expect-text: UV█7♪ } # a damaged first byte hides that it is a control code
  - send: "status\r"
  - { expect-serial: parity-errors 5, within: 0.1s }
---
name: the cc key steps through CC1 to CC4, each with only its own text
firmware: ../tv.s
strict: true
captions: field1.scc
captions-field2: field2.scc
steps:
  - { expect-text: SERVICE ONE, within: 2s }
  - { expect-no-text: [TWO, THREE, FOUR] }
  - remote: cc
  - { expect-text: [CAPTION CC2, SERVICE TWO], within: 2s }
  - { expect-no-text: [ONE, THREE, FOUR] }
  - remote: cc
  - { expect-text: [CAPTION CC3, SERVICE THREE], within: 2.5s } # with programme data in the middle
  - { expect-no-text: [ONE, TWO, FOUR, XDS] }
  - remote: cc
  - { expect-text: [CAPTION CC4, SERVICE FOUR], within: 2s }
  - remote: cc
  - { expect-text: CAPTION OFF }
  - { expect-no-text: SERVICE, for: 1.5s }
  - send: "set on-mute 1\r"
  - remote: mute
  - { expect-text: [MUTE, SERVICE ONE], within: 2s }
---
name: a full screen of captions shares it with the banner and the volume bar
firmware: ../tv.s
strict: true
captions: all-rows.scc
steps:
  - { expect-text: R15, within: 7s }
  - { expect-text: [R1, ROW  2 IS AS LONG AS CAN BE HERE, ROW 14] }
  - send: "set background 1\r"
  - remote: [info, volume-up]
  - { expect-screenshot: crowded.png }
  - remote: channel-up
  - { expect-no-text: ROW }
---
name: captions come through a poor signal, and go when it does
firmware: ../tv.s
strict: true
captions: roll-up.scc
board:
  base: reference-tv
  parts:
    video: { type: video, noise: 4, gain: 0.8, offset: 30, caption-shift: 0.4, drop-hsync-every: 100, loss: [{ from: 3.5s }] }
steps:
  - { expect-text: [TWO, THREE], within: 3.4s }
  - { expect-no-text: THREE, within: 1.5s }
