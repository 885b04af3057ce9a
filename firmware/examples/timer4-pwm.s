# Manual 4.11.2: a PWM on TM4IOA (P26) of five counts, two low and three high.
# With double buffering, a new TM4CB waits for the end of the period, so no pulse is lost.

        .include "common.inc"

MODE = DOUBLE_BUFFER | LOOP_AT_A | FROM_BOSC_BY_4

main:   put16   P2MD, 2 << P2MD_P2MD12_SHIFT
        put8    P2DIR, P2DIR_P2DIR6
        put16   TM4MD, MODE
        put16   TM4CA, 5 - 1
        put16   TM4CB, 2 - 1
        put16   TM4CAX, 0               # any write fills the working copy
        put16   TM4CBX, 0
        start_timer16 TM4MD, MODE
        rts
