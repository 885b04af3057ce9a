# H counter 0 counts the pulses on HI0 (P43) from one VSYNC to the next, which tells a 525-line signal from a 625-line one.
        .include "common.inc"

BETWEEN_VSYNCS = 5

main:   put8    P5MD, P5MD_P5MD4        # VSYNC. HI0 is always connected
        put16   HCCNT0, HCCNT0_REDG | BETWEEN_VSYNCS
1:      mov     (HCD0),d0
        mov     d0,(lines)
        bra     1b

        .bss
lines:  .space  2
