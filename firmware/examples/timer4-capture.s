# Manual 4.11.4: the width of a pulse on TM4IOA (P26). Its rise is captured in TM4CA and its fall in TM4CB.

        .include "common.inc"

MODE = CAPTURE_A | FROM_BOSC_BY_4

main:   put16   TM4MD, MODE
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
        sub     d1,d0                   # right in 16 bits even if the counter wrapped in between
        mov     d0,(width)
        movx    (0,a3),d1
        add     4,a3
        rts

        .bss
width:  .space  2
