# Manual 5.6.5: serial port 0 as an I2C master reads two bytes. It clocks each in by sending FF, which leaves SDA to the slave.

        .include "common.inc"
        .include "serial.inc"

main:   set_up_serial_i2c
        put16   SC0CTR, I2C_RELEASE | SC0CTR_SC0I2CS    # start
        serial_i2c_byte 0xA1
        movb    d0,(received)
        put16   SC0CTR, I2C_ACKNOWLEDGE | SC0CTR_SC0I2CS
        serial_i2c_byte 0xFF
        movb    d0,(received + 1)
        put16   SC0CTR, I2C_RELEASE | SC0CTR_SC0I2CS    # the last byte is not acknowledged
        serial_i2c_byte 0xFF
        movb    d0,(received + 2)
        put16   SC0CTR, I2C_RELEASE                     # stop
        rts

        .bss
received: .space 3
