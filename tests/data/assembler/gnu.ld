SECTIONS { .text 0x80000 : { *(.text) *(.rodata) } }
