# Manual 4.11.8: each fall of TM5IOB (P43) gives one pulse of two counts on TM5IOA (P42), with no help from the CPU.

        .include "common.inc"

MODE = TM5MD_TM5TGE | TM5MD_TM5ONE | LOOP_AT_A | FROM_BOSC_BY_4

main:   put8    P4MD, P4MD_P4MD2 | P4MD_P4MD3
        put8    P4DIR, P4DIR_P4DIR2
        put16   TM5MD, MODE
        put16   TM5CA, 3                # the pulse ends after this count
        put16   TM5CB, 1                # and begins after this one
        put16   TM5MD, MODE | TM5MD_TM5NLD      # the pin sets EN, and the end of the pulse clears it
        rts
