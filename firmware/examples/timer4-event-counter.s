# Manual 4.11.1: timer 4 counts pulses on TM4IOB (P25) from 0 to 4, and interrupts on the second and the fifth.

        .include "common.inc"

MODE = LOOP_AT_A | FROM_IB

main:   put16   TM4MD, MODE
        put16   TM4CA, 5 - 1
        put16   TM4CB, 2 - 1
        start_timer16 TM4MD, MODE
        enable_group TM4CB
        enable_group TM4CA
        enable_interrupts
        rts

on_interrupt:
        movbu   (TM4CAICL),d0
        btst    TM4CAICL_TM4CAID,d0
        beq     1f
        put8    TM4CAICL, 0
        count   matches_a
        rts
1:      put8    TM4CBICL, 0
        count   matches_b
        rts

        .bss
matches_a: .space 2
matches_b: .space 2
