# Manual 4.11.5: the delay from a rise on TM4IOA (P26) to one on TM4IOB (P25), in underflows of timer 0.

        .include "common.inc"

MODE = CAPTURE_A_AND_B | FROM_TIMER0

main:   put8    TM0BR, 2 - 1
        put8    TM0MD, LOAD | BOSC_BY_4
        put8    TM0MD, RUN | BOSC_BY_4
        put16   TM4MD, MODE
        start_timer16 TM4MD, MODE
        enable_group TM4CB
        enable_interrupts
        rts

on_interrupt:
        put8    TM4CBICL, 0
        add     -4,a3
        movx    d1,(0,a3)
        mov     (TM4CB),d0
        mov     (TM4CA),d1
        sub     d1,d0
        mov     d0,(delay)
        movx    (0,a3),d1
        add     4,a3
        rts

        .bss
delay:  .space  2
