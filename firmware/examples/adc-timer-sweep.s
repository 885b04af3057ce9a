# Manual 6.5.2: each underflow of timer 1 converts ADIN0 to ADIN2 (P03 to P05), with one interrupt for the three.

        .include "common.inc"

SWEEP_ONCE = 1

main:   put8    P0DIR, 0
        put8    P0MD, P0MD_P0MD3 | P0MD_P0MD4 | P0MD_P0MD5
        put16   ANCTR, 2 << ANCTR_ANNCH_SHIFT | ANCTR_ANTC | 2 << ANCTR_ANCK_SHIFT | SWEEP_ONCE
        enable_group AN
        enable_interrupts
        put8    TM1BR, 256 - 1
        put8    TM1MD, LOAD | BOSC_BY_4
        put8    TM1MD, RUN | BOSC_BY_4
        rts

on_interrupt:
        put8    ANICL, 0
        count   sweeps
        rts

        .bss
sweeps: .space  2
