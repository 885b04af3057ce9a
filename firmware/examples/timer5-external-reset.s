# Manual 4.11.10: timer 5 runs freely from 0 to 1FFF, and TM5IC (P44) holds it at 0 while high.

        .include "common.inc"

MODE = TM5MD_TM5ECLR | LOOP_AT_A | FROM_BOSC_BY_4

main:   put8    P4MD, P4MD_P4MD4
        put16   TM5MD, MODE
        put16   TM5CA, 0x1FFF
        start_timer16 TM5MD, MODE
        rts
