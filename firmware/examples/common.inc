# What all the examples share: the two entries, the way into NORMAL mode, and a few macros.
# An example defines `main`, and `on_interrupt` if it enables any.

        .include "mn102.inc"

# Write a constant to a register. Both use D0. The 0+ keeps a value in brackets from being taken for an address.
        .macro  put8 register, value
        must_fit .byte, \value
        mov     0+\value,d0
        movb    d0,(\register)
        .endm

# put16 also takes an address in ROM, and writes its low half, as the ROM correction registers need.
        .macro  put16 register, value
        must_fit .word, (\value) - (((\value) >> 18 == ROM_START >> 18) & (\value))
        mov     0+\value,d0
        mov     d0,(\register)
        .endm

# Make it an error if a value is too large for a .word or a .byte. Notes are not part of the program.
        .macro  must_fit size, value:vararg
        .pushsection .note.checks
        \size   \value
        .popsection
        .endm

# Clear a group's request and enable it, at the level that its class already has.
        .macro  enable_group group
        put8    \group\()ICL, 0
        put8    \group\()ICH, 1
        .endm

        .macro  enable_interrupts
        or      PSW_IE | PSW_IM,psw
        .endm

# Add 1 to a word in RAM. Uses D0.
        .macro  count variable
        mov     (\variable),d0
        add     1,d0
        mov     d0,(\variable)
        .endm

# The start order for timer 4 or 5: the mode, whatever the example puts in between, then NLD alone, and EN last.
        .macro  start_timer16 register, mode
        put16   \register, (\mode) | TM4MD_TM4NLD
        put16   \register, (\mode) | TM4MD_TM4NLD | TM4MD_TM4EN
        .endm

# Codes of the timers' mode registers, which are alike for all of a kind.
LOAD = TM0MD_TM0LD
RUN = TM0MD_TM0EN
BOSC_BY_4 = 0
CASCADE = 2
FROM_PIN = 3

FROM_TIMER0 = 0
FROM_IB = 2
FROM_BOSC_BY_4 = 3
ENCODER_4X = 4
ENCODER_1X = 5
LOOP_AT_A = TM4MD_TM4LP
DOUBLE_BUFFER = 1 << TM4MD_TM4MD_SHIFT
CAPTURE_A = 2 << TM4MD_TM4MD_SHIFT
CAPTURE_A_AND_B = 3 << TM4MD_TM4MD_SHIFT

        .weak   on_interrupt

        .text
reset:  jmp     start
        .org    8
interrupt:
        add     -4,a3
        movx    d0,(0,a3)               # a handler may use D0, and must save anything else
        jsr     on_interrupt
        movx    (0,a3),d0
        add     4,a3
        rti

start:  mov     RAM_END,a3
        mov     RAM_START,a0            # RAM is undefined at power-on; the examples' variables lie in its first 64 bytes
        sub     d0,d0
1:      mov     d0,(a0)
        add     2,a0
        cmp     RAM_START + 64,a0
        bne     1b

        put16   CPUM, CPUM_NWDEN | CPUM_OSC0    # from SLOW to NORMAL, in which BOSC is 24 MHz
        put16   CPUM, CPUM_NWDEN
        jsr     main
idle:   bra     idle
