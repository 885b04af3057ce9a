# Manual 4.11.3: two square waves on TM4IOA (P26) and TM4IOB (P25), two counts apart. Timer 0 gives the counts.

        .include "common.inc"

MODE = DOUBLE_BUFFER | LOOP_AT_A | TM4MD_TM4ASEL | FROM_TIMER0

main:   put16   P2MD, 2 << P2MD_P2MD12_SHIFT | 2 << P2MD_P2MD10_SHIFT
        put8    P2DIR, P2DIR_P2DIR6 | P2DIR_P2DIR5
        put8    TM0BR, 2 - 1
        put8    TM0MD, LOAD | BOSC_BY_4
        put8    TM0MD, RUN | BOSC_BY_4

        put16   TM4MD, MODE
        put16   TM4CA, 5 - 1
        put16   TM4CB, 2 - 1
        put16   TM4CAX, 0
        put16   TM4CBX, 0
        start_timer16 TM4MD, MODE
        rts
