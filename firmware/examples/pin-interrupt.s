# A key on P10 interrupts through IRQ1 when it is pressed, and ends the HALT in which the CPU waits. The handler toggles P20.
        .include "common.inc"

FALLING_EDGE = 2
LEVEL = 5

main:   put8    P1PUP, P1PUP_P1PUP0
        put8    P2DIR, P2DIR_P2DIR0
        put16   EXTMD, FALLING_EDGE << EXTMD_IQ1TG_SHIFT
        put8    IQ0ICH, LEVEL << IQ0ICH_IQ0LV_SHIFT     # the first group of a class holds the level for all of it
        enable_group IQ1
        enable_interrupts
sleep:  put16   CPUM, CPUM_NWDEN | CPUM_HALT
        nop
        nop
        nop
        count   wakes
        bra     sleep

on_interrupt:
        put8    IQ1ICL, 0
        movbu   (P2OUT),d0
        xor     P2OUT_P2OUT0,d0
        movb    d0,(P2OUT)
        rts

        .bss
wakes:  .space  2
