# Manual 6.5.1: software starts one conversion of ADIN6 (P11), and the interrupt takes the result.

        .include "common.inc"

SETTINGS = 6 << ANCTR_AN1CH_SHIFT | 2 << ANCTR_ANCK_SHIFT       # channel 6, BOSC/8

main:   put16   P1MD, P1MD_P1MD2
        put16   ANCTR, SETTINGS
        enable_group AN
        enable_interrupts
        put16   ANCTR, SETTINGS | ANCTR_ANEN
started:
        rts

on_interrupt:
        put8    ANICL, 0
        mov     (AN6BUF),d0
        mov     d0,(result)
        rts

        .bss
result: .space  2
