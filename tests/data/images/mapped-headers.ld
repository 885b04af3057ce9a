PHDRS { code PT_LOAD FILEHDR PHDRS; data PT_LOAD; }
SECTIONS { .text 0x80000 : { *(.text) } :code .data 0x8000 : { *(.data) } :data }
