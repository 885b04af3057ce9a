# Shorthand that every part of the firmware uses.

# Writes a constant word, or byte, through d0.
.macro  poke address, value
        mov     \value,d0
        mov     d0,(\address)
.endm

.macro  pokeb address, value
        mov     \value,d0
        movb    d0,(\address)
.endm

# Reads a word into d0 and compares it with 0.
.macro  test address
        mov     (\address),d0
        cmp     0,d0
.endm

.macro  increment address
        mov     (\address),d0
        add     1,d0
        mov     d0,(\address)
.endm

# Changes some bits of a word, through d0.
.macro  change_bits address, clear=0, set=0
        mov     (\address),d0
        .if     \clear
        and     ~(\clear),d0
        .endif
        .if     \set
        or      \set,d0
        .endif
        mov     d0,(\address)
.endm

# Data registers need MOVX to keep all 24 bits.
.irp    register, d0, d1, d2, d3
        .LIS_DATA_\register = 1
.endr

.macro  push registers:vararg
        .irp    register, \registers
        add     -4,a3
        .ifdef  .LIS_DATA_\register
        movx    \register,(0,a3)
        .else
        mov     \register,(0,a3)
        .endif
        .endr
.endm

# Name the registers in the opposite order.
.macro  pop registers:vararg
        .irp    register, \registers
        .ifdef  .LIS_DATA_\register
        movx    (0,a3),\register
        .else
        mov     (0,a3),\register
        .endif
        add     4,a3
        .endr
.endm

# Reserves RAM, which is 0 at the start. A pointer takes 4 bytes.
.macro  variable name, bytes=2
        .pushsection .bss
        .balign 2
\name:  .space  \bytes
        .popsection
.endm

# Points a0 at a string, which is kept out of the way of the code.
.macro  string text
        .pushsection .rodata
.Lstring\@:
        .asciz  "\text"
        .popsection
        mov     .Lstring\@,a0
.endm
