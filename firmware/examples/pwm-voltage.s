# PWM0 (P15) is high for a quarter of the time, which a filter turns into 0.825 V.
        .include "common.inc"

HIGH_STEPS = 64                         # of 256

main:   put16   PWM0, 255 - HIGH_STEPS
        put8    P1PUP, P1PUP_P1PUP5     # the output is open drain
        put16   P1MD, 1 << P1MD_P1MD10_SHIFT
        rts
