# A number on the screen, which the remote's volume keys change.
#
#   mn102 tv main.s --watch         see it, and have it rebuilt when you save
#   mn102 test .                    run the scenario in main.yaml
#   mn102 asm main.s -o main.hex    build an image

        .include "mn102.inc"            # built in: every register and field, by the manual's names

# Write a constant to a register or variable. Both use d0. The 0+ keeps a value in brackets from being taken for an address.
        .macro  poke address, value
        must_fit .word, \value
        mov     0+\value,d0
        mov     d0,(\address)
        .endm

        .macro  pokeb address, value
        must_fit .byte, \value
        mov     0+\value,d0
        movb    d0,(\address)
        .endm

# Make it an error if a value is too large for a .word or a .byte. Notes are not part of the program.
        .macro  must_fit size, value:vararg
        .pushsection .note.checks
        \size   \value
        .popsection
        .endm

KEY_VOLUME_UP = 0x20
KEY_VOLUME_DOWN = 0x21
HIGHEST = 99

        .text
reset:  jmp     start
        .org    8                       # every interrupt enters here
        jmp     on_interrupt

start:  mov     RAM_END,a3              # the stack
        poke    CPUM, CPUM_NWDEN | CPUM_OSC0    # the chip wakes up in SLOW mode; go to NORMAL in two steps
        poke    CPUM, CPUM_NWDEN
        poke    count, 0                # RAM holds anything at power-on
        jsr     set_up_screen
        jsr     set_up_remote

main_loop:
        mov     (count),d0
        jsr     show_number
        jsr     wait_for_key
        mov     (count),d1
        cmp     KEY_VOLUME_UP,d0
        beq     up
        cmp     KEY_VOLUME_DOWN,d0
        beq     down
        bra     main_loop

up:     cmp     HIGHEST,d1
        beq     main_loop
        add     1,d1
        bra     store

down:   cmp     0,d1
        beq     main_loop
        add     -1,d1
store:  mov     d1,(count)
        bra     main_loop

        .include "remote.s"
        .include "screen.s"

        .bss
count:  .space  2
