# Manual 4.11.7: timer 5 follows an encoder on TM5IOA (P42) and TM5IOB (P43), counting once a cycle.
# It interrupts at a preset position.

        .include "common.inc"

MODE = LOOP_AT_A | ENCODER_1X

main:   put16   TM5MD, MODE
        put16   TM5CA, 0x1FFF
        put16   TM5CB, 0x1000
        start_timer16 TM5MD, MODE
        enable_group TM5CB
        enable_interrupts
        rts

on_interrupt:
        put8    TM5CBICL, 0
        count   passes
        rts

        .bss
passes: .space  2
