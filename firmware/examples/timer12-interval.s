# Manual 4.5.2: timers 1 and 2 in cascade divide BOSC/4 by 60,000, for an interrupt every 10 ms. The handler toggles P20.

        .include "common.inc"

DIVISOR = 60000
LEVEL = 4

main:   put8    P2DIR, P2DIR_P2DIR0
        put8    TM2UDICH, LEVEL << TM2UDICH_TM2UDLV_SHIFT | TM2UDICH_TM2UDIE
        put8    TM2UDICL, 0
        put8    TM1UDICH, 0             # only the top of a cascade interrupts
        put8    TM1UDICL, 0

        put8    TM1BR, (DIVISOR - 1) & 0xFF
        put8    TM2BR, (DIVISOR - 1) >> 8
        put8    TM1MD, LOAD | BOSC_BY_4
        put8    TM2MD, LOAD | CASCADE
loaded: put8    TM2MD, RUN | CASCADE    # the upper half first, so that it misses no borrow
        put8    TM1MD, RUN | BOSC_BY_4
        enable_interrupts
        rts

on_interrupt:
        put8    TM2UDICL, 0
        movbu   (P2OUT),d0
        xor     P2OUT_P2OUT0,d0
        movb    d0,(P2OUT)
        rts
