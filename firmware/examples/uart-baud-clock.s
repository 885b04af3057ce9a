# Manual 5.6.3: timer 1 makes the bit clock for 19,200 bit/s. Port 0 echoes what it receives, with 8 bits and no parity.

        .include "common.inc"
        .include "serial.inc"

main:   put8    TM1MD, 0
        put8    TM1BR, 39 - 1           # 6 MHz / 39 / 8 = 19,231
        put8    TM1MD, LOAD | BOSC_BY_4
        put8    TM1MD, RUN | BOSC_BY_4
        put8    P5MD, P5MD_P5MD5 | P5MD_P5MD6
        put8    P5DIR, P5DIR_P5DIR5
        put16   SC0CTR, SC0CTR_SC0TEN | SC0CTR_SC0REN | SC0CTR_SC0LN | TIMER1_BY_8

echo:   movbu   (SC0STR),d0
        and     SC0STR_SC0RXA | SC0STR_SC0TBY,d0
        cmp     SC0STR_SC0RXA,d0        # a character has come, and the last one has gone
        bne     echo
        movbu   (SC0TRB),d0
        movb    d0,(SC0TRB)
        bra     echo
