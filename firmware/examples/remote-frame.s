# The IR receiver takes the six bytes of a Panasonic remote's frame from RMIN (P00).
        .include "common.inc"

FRAME_BYTES = 6

main:   put8    P0MD, P0MD_P0MD0
        put16   RMTC, 81 - 1            # 81 * 32 cycles are 216 us, half the remote's unit pulse
        put16   RMLD, 24 / 4            # the leader lasts 24 of those
        put16   RMIR, RMIR_FILTRE | RMIR_POLSEL | RMIR_LEADERE | RMIR_DAT8E
        mov     frame,a2                # the handler's own from here on
        enable_group RMC
        enable_interrupts
        rts

on_interrupt:
        put8    RMCICL, 0
        tbz     (RMIS)4,1f              # DOMESD: a leader. Bytes may be read, but not written
        mov     frame,a2
        bra     2f
1:      cmp     frame + FRAME_BYTES,a2
        beq     2f
        mov     (RMTR),d0
        movb    d0,(a2)
        add     1,a2
2:      put16   RMIS, 0
        rts

        .bss
frame:  .space  FRAME_BYTES
