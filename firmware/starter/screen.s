# One row of text on the on-screen display.

# VRAM is ordinary RAM. Each layer grows downwards from an end address of the form 0x9xxF.
GRAPHICS_END = 0x900F
TEXT_END = 0x91FF

LEFT = 212                              # dots after HSYNC
TOP = 120                               # scan lines after VSYNC
DOUBLE = 1

        .text
set_up_screen:
        pokeb   P3MD, P3MD_P3MD5 | P3MD_P3MD6 | P3MD_P3MD7      # R, G, B
        pokeb   P4MD, P4MD_P4MD0 | P4MD_P4MD7                   # YM, HSYNC
        pokeb   P5MD, P5MD_P5MD1 | P5MD_P5MD4                   # YS, VSYNC
        pokeb   P5DIR, P5DIR_P5DIR1
        poke    PCNT0, PCNT0_OSDPOFF    # 1 is on, despite the name
        poke    PCNT2, PCNT2_OSDREGE

        poke    CROMEND, (font_end - ROM_START) / 256 - 1
        poke    RAMEND, (TEXT_END - 0x900F) / 16 << RAMEND_CRAMEND_SHIFT
        poke    CPT1, 0x0FFF            # a row starts as colour 1 on colour 2, and a colour is 0x0BGR
        poke    CPT2, 0x0611
        poke    CIHP, DOUBLE << CIHP_CIHSZ_SHIFT | LEFT
        poke    CIVP, DOUBLE << CIVP_CIVSZ_SHIFT | TOP

        # The graphics layer is fetched even while it is hidden, so it needs one well-formed row.
        poke    GIHP, 13
        poke    GIVP, 4
        poke    GRAPHICS_END - 1, GTC
        poke    GRAPHICS_END - 3, GHP | 12
        poke    GRAPHICS_END - 5, GVP | GVP_LAST | 3

        # A row is a word for each character, and then the position of the next row. The last points back above itself.
        mov     caption,a0
        mov     TEXT_END - 1,a1
1:      movbu   (a0),d0
        mov     d0,(a1)
        add     1,a0
        add     -2,a1
        cmp     caption_end,a0
        bcsx    1b
        mov     CHP | 12,d0
        mov     d0,(a1)
        mov     CVP | CVP_LAST | 3,d0
        mov     d0,(-2,a1)

        poke    OSD2, OSD2_COUT
        poke    OSD1, OSD1_OSD          # the picture starts at the next VSYNC
        rts

# Shows d0, from 0 to 99. Uses d1.
show_number:
        sub     d1,d1
        mov     d1,mdr
        mov     10,d1
        divu    d1,d0                   # the remainder is left in mdr
        add     '0',d0
        mov     d0,(TEXT_END - 1 - 2 * (digits - caption))
        mov     mdr,d0
        add     '0',d0
        mov     d0,(TEXT_END - 3 - 2 * (digits - caption))
        rts

caption:
        .ascii  " COUNT "
digits: .ascii  "00 "
caption_end:

# Latin-1, which 'mn102 font font.bin -o font.png' draws. A font must end on a multiple of 256.
        .balign 256
        .incbin "font.bin"
font_end:
