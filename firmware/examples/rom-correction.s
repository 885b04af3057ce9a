# Entry 4 replaces one operand byte in ROM, as a set would from a table in its EEPROM.
        .include "common.inc"

get_limit:
        mov     0x11,d0                 # the mistake: an opcode byte and then the value
        rts

main:   jsr     get_limit
        mov     d0,(before)
        mov     get_limit + 1,d0
        mov     d0,(AMCHIL4)
        put8    AMCHIH4, ROM_START >> 16
        put8    CHDAT4, 0x22
        put16   ROMCEN, ROMCEN_ROMCEN4  # last, so that half an address never matches
        jsr     get_limit
        mov     d0,(after)
        rts

        .bss
before: .space  2
after:  .space  2
