# Manual 4.11.9: timer 5 counts BOSC/4 upwards while TM5IOA (P42) is high and downwards while it is low.
# It interrupts at a preset value, and the handler toggles P20.

        .include "common.inc"

MODE = 2 << TM5MD_TM5UD_SHIFT | LOOP_AT_A | FROM_BOSC_BY_4

main:   put8    P2DIR, P2DIR_P2DIR0
        put16   TM5MD, MODE
        put16   TM5CA, 0x1FFF
        put16   TM5CB, 0x1000
        enable_group TM5CB
        enable_interrupts
        start_timer16 TM5MD, MODE
started:
        rts

on_interrupt:
        put8    TM5CBICL, 0
        movbu   (P2OUT),d0
        xor     P2OUT_P2OUT0,d0
        movb    d0,(P2OUT)
        rts
