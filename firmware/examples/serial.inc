# Codes of SCnCTR, and serial port 0 as an I2C master.

OUTSIDE_CLOCK = 0
TIMER0_BY_8 = 1
TIMER1_BY_8 = 3
PARITY_ALWAYS_0 = 4 << SC0CTR_SC0PTY_SHIFT
PARITY_ALWAYS_1 = 5 << SC0CTR_SC0PTY_SHIFT
ODD_PARITY = 7 << SC0CTR_SC0PTY_SHIFT

# In I2C mode the parity bit is the acknowledge. The receiver stays on, to hear the bus.
I2C_FORMAT = SC0CTR_SC0TEN | SC0CTR_SC0REN | SC0CTR_SC0PTL | SC0CTR_SC0OD | SC0CTR_SC0ICM | SC0CTR_SC0LN | TIMER0_BY_8
I2C_ACKNOWLEDGE = I2C_FORMAT | PARITY_ALWAYS_0
I2C_RELEASE = I2C_FORMAT | PARITY_ALWAYS_1

# SBO0 (P55) is SDA and SBT0 (P57) is SCL, at 93.75 kHz.
        .macro  set_up_serial_i2c
        put16   PCNT0, PCNT0_ODASCI0
        put8    P5PUP, P5PUP_P5PUP5 | P5PUP_P5PUP7
        put8    P5MD, P5MD_P5MD5 | P5MD_P5MD7
        put8    P5DIR, P5DIR_P5DIR5 | P5DIR_P5DIR7
        put8    TM0BR, 8 - 1
        put8    TM0MD, LOAD | BOSC_BY_4
        put8    TM0MD, RUN | BOSC_BY_4
        put16   SC0CTR, I2C_RELEASE
        .endm

# Sends a byte, and leaves in D0 what the bus carried.
        .macro  serial_i2c_byte value
        put8    SC0TRB, \value
9:      movbu   (SC0STR),d0
        btst    SC0STR_SC0TBY,d0
        bne     9b
        movbu   (SC0TRB),d0
        .endm
