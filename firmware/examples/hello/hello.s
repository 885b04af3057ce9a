# A greeting on the OSD's text layer, and a clock that counts VSYNC interrupts.
#
#   mn102 run firmware/examples/hello/hello.s --for 3.5s --screenshot hello.png

        .include "mn102.inc"

# VRAM is ordinary RAM. Each layer grows downwards from an end address of the form 0x9xxF.
GRAPHICS_END = 0x900F
TEXT_END = 0x95FF
GRAPHICS_STEPS = (GRAPHICS_END - 0x900F) / 16
TEXT_STEPS = (TEXT_END - 0x900F) / 16
ROW_BYTES = 0x50

VSYNC_LEVEL = 3

# NTSC has 60000 fields in 1001 seconds.
FIELD_SHARE = 1001
WHOLE_SECOND = 60000
CLOCK_LENGTH = 8

        .text
reset:  jmp     start
        .org    8
interrupt:
        jmp     on_interrupt

start:  mov     RAM_END,a3

        # The chip wakes up in SLOW mode. Go to NORMAL by way of the step that starts the PLL.
        mov     CPUM_NWDEN | CPUM_OSC0,d0
        mov     d0,(CPUM)
        mov     CPUM_NWDEN,d0
        mov     d0,(CPUM)

        jsr     set_up_pins
        jsr     set_up_display
        jsr     reset_clock
        jsr     set_up_vsync

main_loop:
        mov     CPUM_NWDEN | CPUM_HALT,d0
        mov     d0,(CPUM)
        nop                             # the pipeline is three instructions deep
        nop
        nop
        jsr     show_clock              # just after VSYNC, well before the OSD fetches that row
        bra     main_loop

set_up_pins:
        # Pull up every pin that nothing drives: floating inputs waste power in HALT.
        mov     -1,d0
        movb    d0,(P0PUP)
        movb    d0,(P1PUP)
        movb    d0,(P2PUP)
        mov     ~(P3PUP_P3PUP5 | P3PUP_P3PUP6 | P3PUP_P3PUP7),d0
        movb    d0,(P3PUP)
        mov     ~P4PUP_P4PUP0,d0
        movb    d0,(P4PUP)
        mov     ~P5PUP_P5PUP1,d0
        movb    d0,(P5PUP)

        mov     P3MD_P3MD5 | P3MD_P3MD6 | P3MD_P3MD7,d0         # R, G, B
        movb    d0,(P3MD)
        mov     P4MD_P4MD0 | P4MD_P4MD7,d0                      # YM, HSYNC
        movb    d0,(P4MD)
        mov     P5MD_P5MD1 | P5MD_P5MD4,d0                      # YS, VSYNC
        movb    d0,(P5MD)
        mov     P5DIR_P5DIR1,d0                                 # in case YS needs it; the manual's page is lost
        movb    d0,(P5DIR)
        rts

set_up_display:
        mov     PCNT0_OSDPOFF,d0        # 1 is on, despite the name
        mov     d0,(PCNT0)
        mov     PCNT2_OSDREGE,d0
        mov     d0,(PCNT2)

        mov     font_end / 256 - ROM_START / 256 - 1,d0
        mov     d0,(CROMEND)
        mov     GRAPHICS_STEPS << RAMEND_GRAMEND_SHIFT | TEXT_STEPS << RAMEND_CRAMEND_SHIFT,d0
        mov     d0,(RAMEND)

        mov     palette,a0
        mov     CPT0,a1
1:      mov     (a0),d0
        mov     d0,(a1)
        add     2,a0
        add     2,a1
        cmp     palette_end,a0
        bcsx    1b
        mov     SHADOW_COLOR,d0
        mov     d0,(FRAME)
        mov     d0,(BBSHD)
        mov     HIGHLIGHT_COLOR,d0
        mov     d0,(WBSHD)

        # The graphics layer is fetched even while it is hidden, so it needs one well-formed row.
        mov     GTC,d0
        mov     d0,(GRAPHICS_END - 1)
        mov     GHP | 12,d0
        mov     d0,(GRAPHICS_END - 3)
        mov     GVP | GVP_LAST | 3,d0
        mov     d0,(GRAPHICS_END - 5)
        mov     13,d0
        mov     d0,(GIHP)
        mov     4,d0
        mov     d0,(GIVP)

        jsr     draw_screen
        mov     PANEL_LEFT,d0
        mov     d0,(CIHP)
        mov     PANEL_TOP,d0
        mov     d0,(CIVP)

        mov     OSD2_COUT | OSD2_PRYM,d0        # text on, colour F translucent, 12 MHz dots
        mov     d0,(OSD2)
        mov     OSD1_OSD,d0                     # the picture starts at the next VSYNC
        mov     d0,(OSD1)
        rts

# Copies the description in screen.inc into VRAM.
draw_screen:
        mov     screen,a0
        mov     TEXT_END - 1,a2         # the row's first word
next_row:
        mov     a2,a1
next_run:
        jsr     copy_word
        and     CHP_ID,d0
        cmp     CHP,d0
        beq     end_row
1:      movbu   (a0),d0
        add     1,a0
        cmp     0,d0
        beq     next_run
        mov     d0,(a1)
        add     -2,a1
        bra     1b
end_row:
        jsr     copy_word
        add     -ROW_BYTES,a2
        btst    CVP_LAST,d0
        beq     next_row
        rts

# Copies a word from (a0), which may be odd, to (a1), and leaves it in d0. a0 moves up and a1 down.
copy_word:
        movbu   (a0),d0
        movb    d0,(a1)
        movbu   (1,a0),d0
        movb    d0,(1,a1)
        mov     (a1),d0
        add     2,a0
        add     -2,a1
        rts

# The VSYNC pin doubles as IRQ5, which takes its level from the first group of its class, IRQ4.
set_up_vsync:
        mov     2 << EXTMD_IQ5TG_SHIFT,d0       # falling edge
        mov     d0,(EXTMD)
        mov     VSYNC_LEVEL << IQ4ICH_IQ4LV_SHIFT,d0
        movb    d0,(IQ4ICH)
        sub     d0,d0
        movb    d0,(IQ5ICL)
        mov     IQ5ICH_IQ5IE,d0
        movb    d0,(IQ5ICH)
        or      PSW_IE | PSW_IM,psw
        rts

on_interrupt:
        add     -16,a3
        movx    d0,(0,a3)
        movx    d1,(4,a3)
        movx    d2,(8,a3)
        mov     a0,(12,a3)
        mov     (IAGR),d0
        cmp     IAGR_IQ5,d0
        bne     1f
        sub     d0,d0
        movb    d0,(IQ5ICL)
        jsr     count_field
1:      movx    (0,a3),d0
        movx    (4,a3),d1
        movx    (8,a3),d2
        mov     (12,a3),a0
        add     16,a3
        rti

# RAM holds anything at power-up.
reset_clock:
        sub     d0,d0
        mov     d0,(part_second)
        mov     CLOCK_LENGTH - 1,d1
1:      mov     clock_zero,a0
        movbu   (d1,a0),d0
        mov     clock,a0
        movb    d0,(d1,a0)
        add     -1,d1
        bge     1b
        rts

count_field:
        mov     (part_second),d0
        extxu   d0
        add     FIELD_SHARE,d0
        mov     d0,(part_second)
        sub     WHOLE_SECOND,d0
        bltx    2f
        mov     d0,(part_second)

        # Count in the clock's own characters, from the right. A colon is at its limit already, and so passes the carry on.
        mov     CLOCK_LENGTH - 1,d1
1:      mov     clock_limit,a0
        movbu   (d1,a0),d2
        mov     clock,a0
        movbu   (d1,a0),d0
        cmp     d2,d0
        beq     3f
        add     1,d0
        movb    d0,(d1,a0)
2:      rts
3:      mov     clock_zero,a0
        movbu   (d1,a0),d0
        mov     clock,a0
        movb    d0,(d1,a0)
        add     -1,d1
        bge     1b
        rts

show_clock:
        mov     clock,a0
        mov     TEXT_END - 1 - CLOCK_ROW * ROW_BYTES - 2 * CLOCK_WORD,a1
1:      movbu   (a0),d0
        mov     d0,(a1)
        add     1,a0
        add     -2,a1
        cmp     clock + CLOCK_LENGTH,a0
        bcsx    1b
        rts

clock_zero:
        .ascii  "00:00:00"
clock_limit:
        .ascii  "99:59:59"

        .include "screen.inc"
        .include "font.inc"

        .bss
part_second:
        .space  2
clock:  .space  CLOCK_LENGTH
