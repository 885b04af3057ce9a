# The IR receiver. A Panasonic TV remote sends 02 20 80 00, the key, and the XOR of the last three.

FRAME_BYTES = 6
KEY_BYTE = 4
REMOTE_LEVEL = 3

        .text
set_up_remote:
        poke    key, 0
        poke    received, FRAME_BYTES   # nothing counts before a leader
        pokeb   P0MD, P0MD_P0MD0        # P00 becomes RMIN
        poke    RMTC, 0x50              # measure in units of 216 us
        poke    RMIS, 0
        poke    RMIR, RMIR_FILTRE | RMIR_POLSEL | RMIR_LEADERE | RMIR_DAT8E
        pokeb   TM2UDICH, REMOTE_LEVEL << TM2UDICH_TM2UDLV_SHIFT        # RMC shares the level of this group
        pokeb   RMCICH, RMCICH_RMCIE
        or      PSW_IE | PSW_IM,psw
        rts

# Gives the next key in d0. Uses d1.
wait_for_key:
        mov     (key),d0
        cmp     0,d0
        beq     wait_for_key
        sub     d1,d1
        mov     d1,(key)
        rts

# RMC is the only interrupt that is enabled. With more, IAGR tells them apart.
on_interrupt:
        add     -12,a3
        movx    d0,(0,a3)
        movx    d1,(4,a3)
        mov     a0,(8,a3)
        pokeb   RMCICL, 0
        jsr     on_remote
        movx    (0,a3),d0
        movx    (4,a3),d1
        mov     (8,a3),a0
        add     12,a3
        rti

on_remote:
        mov     (RMIS),d1
        poke    RMIS, 0
        btst    RMIS_DOMESD,d1          # a leader starts a frame
        beq     1f
        poke    received, 0
        rts

1:      mov     (received),d1
        cmp     FRAME_BYTES,d1
        beq     2f
        mov     (RMTR),d0
        mov     frame,a0
        movb    d0,(d1,a0)
        add     1,d1
        mov     d1,(received)
        cmp     FRAME_BYTES,d1
        bne     2f

        movbu   (KEY_BYTE,a0),d1
        xor     0x80,d0                 # what is left of the check byte must be the key
        cmp     d0,d1
        bne     2f
        mov     d1,(key)
2:      rts

        .bss
key:    .space  2                       # from the handler to the main loop; 0 for none
received:
        .space  2
frame:  .space  FRAME_BYTES
