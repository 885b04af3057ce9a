# Manual 5.6.2: serial port 0 takes characters of 8 bits and odd parity from SBI0 (P56), on an outside clock at SBT0 (P57).

        .include "common.inc"
        .include "serial.inc"

main:   put8    P5DIR, 0
        put8    P5MD, P5MD_P5MD6        # as an input, the clock pin stays a port
        put16   SC0CTR, SC0CTR_SC0REN | SC0CTR_SC0PTL | SC0CTR_SC0LN | ODD_PARITY | OUTSIDE_CLOCK
        enable_group SCR0
        enable_interrupts
        rts

on_interrupt:
        put8    SCR0ICL, 0
        movbu   (SC0STR),d0
        movb    d0,(status)
        movbu   (SC0TRB),d0
        movb    d0,(character)
        rts

        .bss
status: .space  1
character: .space 1
