# The I2C master, polled. A transfer is i2c_begin, some bytes, and i2c_end; after a failure the steps between do nothing.

EEPROM_BUS = PCNT0_I2CSEL0
DEVICE_BUS = PCNT0_I2CSEL1
I2C_READ = 1
I2C_80_KHZ = 0x41
I2C_PATIENCE = 1000                     # polls; several times what a byte takes

        variable i2c_has_failed
        variable i2c_failures

set_up_i2c:
        poke    I2CBRST, 0
        poke    I2CBRST, I2CBRST_BRST
        poke    I2CCLK, I2C_80_KHZ
        rts

# d0: the bus. d1: the address byte.
i2c_begin:
        push    d1
        mov     (PCNT0),d1
        and     ~(EEPROM_BUS | DEVICE_BUS),d1
        or      d0,d1
        mov     d1,(PCNT0)
        poke    i2c_has_failed, 0
        pop     d0

# d0: the address byte, after a repeated START.
i2c_address:
        or      I2CDTRM_STA,d0

# d0: the byte.
i2c_send:
        or      I2CDTRM_ACK,d0
        jsr     i2c_command
        btst    I2CDREC_LRB,d0
        bne     i2c_fail
        rts

# a0: the bytes. d1: how many.
i2c_send_bytes:
        push    d2
        mov     d1,d2
1:      movbu   (a0),d0
        jsr     i2c_send
        add     1,a0
        add     -1,d2
        bne     1b
        pop     d2
        rts

# a0: where to put them. d1: how many. The last is not acknowledged, so that the slave lets go of the bus.
i2c_receive_bytes:
        push    d2
        mov     d1,d2
1:      sub     d0,d0
        cmp     1,d2
        bne     2f
        mov     I2CDTRM_ACK,d0
2:      jsr     i2c_command
        movb    d0,(a0)
        add     1,a0
        add     -1,d2
        bne     1b
        pop     d2
        rts

# Returns d0 = 0, with the flags to match, if all went well.
i2c_end:
        poke    I2CDTRM, I2CDTRM_STP | I2CDTRM_ACK

        # The STOP takes 13 us and raises no request, and the bus must then be free for 20.
        mov     50 * 12 / 3,d0
1:      add     -1,d0
        bne     1b
        test    i2c_has_failed
        rts

# Gives the controller the command in d0 and waits for the end of the byte. Returns I2CDREC in d0, and keeps a0.
i2c_command:
        mov     (i2c_has_failed),d1
        cmp     0,d1
        bne     3f
        movb    d1,(I2CICL)
        mov     d0,(I2CDTRM)
        jsr     feed_watchdog
        mov     I2C_PATIENCE,d1
1:      movbu   (I2CICL),d0
        btst    I2CICL_I2CIR,d0
        bne     2f
        add     -1,d1
        bne     1b
        jsr     set_up_i2c              # something is holding the bus
        jsr     i2c_fail
3:      sub     d0,d0
        rts
2:      mov     (I2CDREC),d0
        rts

i2c_fail:
        increment i2c_failures
        poke    i2c_has_failed, 1
        rts
