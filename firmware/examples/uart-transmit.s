# Manual 5.6.1: serial port 0 sends text on SBO0 (P55) at 19,200 bit/s, with 8 bits, odd parity and 2 stop bits.
# The interrupt at the end of each character sends the next.

        .include "common.inc"
        .include "serial.inc"

FORMAT = SC0CTR_SC0LN | ODD_PARITY | SC0CTR_SC0SB | TIMER0_BY_8

main:   put8    TM0BR, 39 - 1           # 6 MHz / 39 / 8 = 19,231
        put8    TM0MD, LOAD | BOSC_BY_4
        put8    TM0MD, RUN | BOSC_BY_4
        put8    P5MD, P5MD_P5MD5
        put8    P5DIR, P5DIR_P5DIR5
        put16   SC0CTR, FORMAT
        enable_group SCT0
        put16   SC0CTR, FORMAT | SC0CTR_SC0TEN

        mov     message,a2              # the handler's own from here on
        jsr     send_next
        enable_interrupts
        rts

on_interrupt:
        put8    SCT0ICL, 0
send_next:
        movbu   (a2),d0
        cmp     0,d0
        beq     1f
        movb    d0,(SC0TRB)
        add     1,a2
1:      rts

message:
        .asciz  "UART at 19200\r\n"
