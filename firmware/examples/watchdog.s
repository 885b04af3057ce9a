# The main loop clears the watchdog for as long as P10 is high. Left alone, the watchdog gives a nonmaskable interrupt every 5.5 ms.
        .include "common.inc"

main:   put8    P1PUP, P1PUP_P1PUP0
clear:  put16   CPUM, CPUM_NWDEN
        put16   CPUM, 0                 # NORMAL mode, with the watchdog running
1:      tbz     (P1IN)0,1b
        bra     clear

on_interrupt:
        put8    WDICR, 0
        count   overflows
        rts

        .bss
overflows: .space 2
