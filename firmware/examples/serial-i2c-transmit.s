# Manual 5.6.4: serial port 0 as an I2C master writes 5A to address 10 of an EEPROM.

        .include "common.inc"
        .include "serial.inc"

main:   set_up_serial_i2c
        put16   SC0CTR, I2C_RELEASE | SC0CTR_SC0I2CS    # start
        serial_i2c_byte 0xA0
        serial_i2c_byte 0x10
        serial_i2c_byte 0x5A
        put16   SC0CTR, I2C_RELEASE                     # stop
1:      movbu   (SC0STR),d0
        btst    SC0STR_SC0ISP,d0
        beq     1b
        rts
