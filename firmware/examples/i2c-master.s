# Manual 13.6.1: the I2C controller, as master on channel 1, reads two bytes from the slave at 7E.
# Each interrupt notes the status and gives the next command.

        .include "common.inc"

main:   put16   PCNT0, PCNT0_I2CSEL1
        put8    P0MD, P0MD_P0MD1 | P0MD_P0MD2
        put16   I2CCLK, 0x41            # 80 kHz
        enable_group I2C
        mov     statuses,a1             # the handler's own from here on
        mov     commands,a2
        put16   I2CDTRM, I2CDTRM_STA | I2CDTRM_ACK | 0x7E << 1 | 1
        enable_interrupts
        rts

on_interrupt:
        put8    I2CICL, 0
        mov     (I2CDREC),d0
        mov     d0,(a1)
        add     2,a1
        mov     (a2),d0
        add     2,a2
        mov     d0,(I2CDTRM)
        rts

        .balign 2
commands:
        .word   0                       # receive, and acknowledge
        .word   I2CDTRM_ACK             # receive the last, and do not
        .word   I2CDTRM_STP | I2CDTRM_ACK

        .bss
statuses: .space 6
