# Manual 13.6.2: the I2C controller, as the slave at 24 on channel 1, sends two bytes to another master.
# It holds SCL low after each byte until the handler has written I2CDTRM.

        .include "common.inc"

main:   put16   PCNT0, PCNT0_I2CSEL1
        put8    P0MD, P0MD_P0MD1 | P0MD_P0MD2
        put16   I2CMYAD, 0x24
        put16   I2CDTRM, 0              # acknowledge that address
        enable_group I2C
        mov     statuses,a1             # the handler's own from here on
        mov     replies,a2
        enable_interrupts
        rts

on_interrupt:
        put8    I2CICL, 0
        mov     (I2CDREC),d0
        mov     d0,(a1)
        add     2,a1
        movbu   (a2),d0
        add     1,a2
        or      I2CDTRM_ACK,d0
        mov     d0,(I2CDTRM)
        rts

replies:
        .byte   0x55, 0xAA
        .byte   0xFF                    # lets go of the lines once the master has had enough

        .bss
statuses: .space 6
