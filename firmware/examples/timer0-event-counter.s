# Manual 4.5.1: timer 0 counts rising edges on TM0IO (P27), and interrupts on every fourth.

        .include "common.inc"

main:   put8    TM0MD, 0
        enable_group TM0UD
        put8    TM0BR, 4 - 1
        put8    TM0MD, LOAD | FROM_PIN
        put8    TM0MD, RUN | FROM_PIN
        enable_interrupts
        rts

on_interrupt:
        put8    TM0UDICL, 0
        count   underflows
        rts

        .bss
underflows: .space 2
