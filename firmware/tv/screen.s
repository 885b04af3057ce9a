# Builds the picture. There are two pages of VRAM: the main loop draws the whole screen afresh into the hidden one, and the next
# VSYNC swaps them and sets the registers that go with it. So nothing half drawn is ever fetched.
#
# While a page is being drawn, a1 points at the next word of its text layer and a2 at the next of its graphics. Both grow downwards.

ROWS_PER_LAYER = 16
TEXT_ROW_BYTES = 0x50
TILE_ROW_BYTES = 0x28
TEXT_BYTES = ROWS_PER_LAYER * TEXT_ROW_BYTES
PAGE_BYTES = TEXT_BYTES + ROWS_PER_LAYER * TILE_ROW_BYTES

# RAMEND counts steps of 16 bytes from here.
LOWEST_END = 0x9010
.macro  page_ends top
        .word   (\top - LOWEST_END) / 16 << RAMEND_CRAMEND_SHIFT | (\top - TEXT_BYTES - LOWEST_END) / 16 << RAMEND_GRAMEND_SHIFT
.endm

# Positions are dot clocks and scan lines of a field. The 640 visible dots start at SCREEN_LEFT.
SCREEN_LEFT = 52
CELL = 16
TILE_LINES = 8
TEXT_X = CHP | SCREEN_LEFT - 1          # text starts one dot late
TILE_X = GHP | SCREEN_LEFT
WIDE = 1 << CHP_HSZ_SHIFT
TALL = 1 << CVP_VSZ_SHIFT

# Each layer opens with an invisible row above the picture, so that the registers for the first row never change. A layer's
# closing positions must be smaller than its last row's, even if that is this one.
FIRST_X = 13
FIRST_LINE = 4

TILE = GTC | GTC_TILE
LAYERS = OSD2_COUT | OSD2_GOUT | OSD2_PRYM | 3 << OSD2_GCOL_SHIFT      # 16 colours, with F translucent

        variable screen_is_stale
        variable page_is_ready          # drawn, and waiting for VSYNC
        variable hidden_page            # 0 or 2
        variable text_row, 4            # the first word of the rows being drawn
        variable tile_row, 4
        variable tile_list, 2 * 20      # room to put a row of tiles together

# What VSYNC will write to the registers.
        variable next_osd2
        variable next_osd3
        variable next_cursor_x
        variable next_cursor_line
        variable next_shutter

        .balign 2
page_table:
        page_ends RAM_END
        page_ends RAM_END - PAGE_BYTES

# Adds a constant word to the text row.
.macro  text_word word
        mov     \word,d0
        jsr     put_word
.endm

# A word that shows a tile so many times.
.macro  tiles tile, count=1, flags=0
        .word   TILE | \tile | \flags | (\count - 1) << GTC_GCB_SHIFT
.endm

.macro  icon tile, flags=0
        tiles   \tile, 1, \flags
        tiles   \tile + 1, 1, \flags
        tiles   \tile + 2, 1, \flags
.endm

start_display:
        poke    PCNT2, PCNT2_OSDREGE
        poke    CROMEND, font_end / 256 - ROM_START / 256 - 1
        poke    GROMEND, tiles_end / 256 - ROM_START / 256 - 1

        push    a1
        mov     text_palette,a0
        mov     CPT0,a1
        jsr     load_palette
        mov     tile_palette,a0
        mov     GPT10,a1
        jsr     load_palette
        mov     tile_palette,a0
        mov     GPT20,a1
        jsr     load_palette
        mov     lit_colors,a0
        mov     GPT20 + 2 * LIT_ENTRY,a1
        mov     LIT_COLORS,d1
        jsr     copy_words
        pop     a1
        poke    FRAME, EDGE_COLOR
        poke    COLB, BLUE_SCREEN

        poke    CIHP, FIRST_X
        mov     d0,(GIHP)
        poke    CIVP, FIRST_LINE
        mov     d0,(GIVP)
        poke    STC0, TILE_ARROW
        poke    STC1, TILE_ARROW + 1
        poke    STC2, TILE_ARROW + SHEET_ROW
        poke    STC3, TILE_ARROW + SHEET_ROW + 1
        poke    SHTC, SHTC_CCSHT | SHTC_BCSHT | SHTC_GSHT

        jsr     draw_page
        jsr     on_vsync
        poke    OSD1, OSD1_OSD          # the picture starts at the next VSYNC
        rts

load_palette:
        mov     16,d1

# From a0 to a1, which both move on. d1: how many.
copy_words:
        mov     (a0),d0
        mov     d0,(a1)
        add     2,a0
        add     2,a1
        add     -1,d1
        bne     copy_words
        rts

# The first row is fetched on the next scan line, so RAMEND goes first.
on_vsync:
        test    page_is_ready
        beq     1f
        mov     (hidden_page),d1
        mov     page_table,a0
        mov     (d1,a0),d0
        mov     d0,(RAMEND)
        xor     2,d1
        mov     d1,(hidden_page)
        mov     (next_shutter),d0
        mov     d0,(VSHT0)
        mov     (next_osd2),d0
        mov     d0,(OSD2)
        mov     (next_osd3),d0
        mov     d0,(OSD3)
        mov     (next_cursor_x),d0
        mov     d0,(SHP)
        mov     (next_cursor_line),d0
        mov     d0,(SVP)
        poke    page_is_ready, 0
1:      rts

redraw: poke    screen_is_stale, 1
        rts

serve_screen:
        test    screen_is_stale
        beq     1f
        test    page_is_ready
        bne     1f
        test    is_on
        bne     draw_page
1:      rts

# Something that moves calls redraw while it is being drawn, and so gets its next step in the next field.
draw_page:
        push    d2, d3, a1, a2
        sub     d0,d0
        mov     d0,(screen_is_stale)
        mov     d0,(next_shutter)
        mov     LAYERS,d1
        test    has_no_signal
        beq     1f
        or      OSD2_COLB,d1
1:      mov     d1,(next_osd2)

        mov     RAM_END - 2,a1
        test    hidden_page
        beq     2f
        add     -PAGE_BYTES,a1
2:      mov     a1,a2
        add     -TEXT_BYTES,a2
        mov     a1,(text_row)
        mov     a2,(tile_row)
        text_word COL | CLEAR
        text_word ' '
        mov     GTC,d0
        mov     d0,(a2)
        add     -2,a2

        mov     draw_menu,a0
        test    menu_is_open
        bne     3f
        mov     draw_viewing,a0
3:      jsr     (a0)

        mov     CHP | FIRST_X - 1,d0
        mov     CVP | CVP_LAST | FIRST_LINE - 1,d1
        jsr     begin_text_row
        mov     GHP | FIRST_X - 1,d0
        mov     GVP | GVP_LAST | FIRST_LINE - 1,d1
        jsr     begin_tile_row
        poke    page_is_ready, 1
        pop     a2, a1, d3, d2
        rts

# d0, d1: the CHP and CVP words. They close the row before, which is where a row's position belongs. Keeps a0.
begin_text_row:
        mov     d0,(a1)
        mov     d1,(-2,a1)
        mov     (text_row),a1
        add     -TEXT_ROW_BYTES,a1
        mov     a1,(text_row)
        rts

begin_tile_row:
        mov     d0,(a2)
        mov     d1,(-2,a2)
        mov     (tile_row),a2
        add     -TILE_ROW_BYTES,a2
        mov     a2,(tile_row)
        rts

# d0: a character, or a COL word. Changes nothing but a1.
put_word:
        mov     d0,(a1)
        add     -2,a1
        rts

put_string:
        sub     d1,d1

# a0: a string. d1: the least number of cells, which spaces make up.
put_padded:
        movbu   (a0),d0
        cmp     0,d0
        beq     1f
        jsr     put_word
        add     1,a0
        add     -1,d1
        bra     put_padded
1:      mov     ' ',d0
2:      add     -1,d1
        blt     3f
        jsr     put_word
        bra     2b
3:      rts

# a0: strings, one after another. d0: which of them, from 0. Returns it in a0.
pick_string:
        add     -1,d0
        blt     2f
1:      movbu   (a0),d1
        add     1,a0
        cmp     0,d1
        bne     1b
        bra     pick_string
2:      rts

# d0: a number up to 99, of which a leading zero is left out.
put_number:
        jsr     split_digit
        cmp     0,d0
        beq     1f
        add     '0',d0
        jsr     put_word
1:      mov     d1,d0
        jmp     put_word

# d0: a number. Returns a tenth of it in d0, and its last digit in d1 as a character.
split_digit:
        sub     d1,d1
        mov     d1,mdr
        mov     10,d1
        divu    d1,d0
        mov     mdr,d1
        add     '0',d1
        rts

# A shape of several tile rows, which lie below each other on the sheet as on the screen.
# a0: the GTC words of its top row, ending with 0. d0, d1: the GHP and GVP words.
draw_strip:
        push    d2, d3
        mov     2 * SHEET_ROW,d3
        bra     1f
draw_plate:
        push    d2, d3
        mov     3 * SHEET_ROW,d3
1:      sub     d2,d2
2:      push    d0, d1, a0
        jsr     draw_tiles
        pop     a0, d1, d0
        add     TILE_LINES,d1
        add     SHEET_ROW,d2
        cmp     d3,d2
        bne     2b
        pop     d3, d2
        rts

# One row, with the same arguments. d2 is added to each tile's code.
draw_tiles:
        jsr     begin_tile_row
1:      mov     (a0),d0
        cmp     0,d0
        beq     2f
        add     d2,d0
        mov     d0,(a2)
        add     2,a0
        add     -2,a2
        bra     1b
2:      rts

# Makes a row of tiles in tile_list from a template in which GAUGE stands for a bar that shows a value from 0 to 63.
# a0: the template. d1: the value. Returns tile_list in a0.
GAUGE = 0xFFFF
GAUGE_STEPS = 64
.macro  gauge empty_tile, steps_per_tile
        .word   GAUGE, TILE | \empty_tile, \steps_per_tile, GAUGE_STEPS / \steps_per_tile
.endm

fill_template:
        push    a1
        mov     tile_list,a1
1:      mov     (a0),d0
        add     2,a0
        cmp     GAUGE,d0
        bne     2f
        jsr     fill_gauge
        bra     1b
2:      mov     d0,(a1)
        add     2,a1
        cmp     0,d0
        bne     1b
        pop     a1
        mov     tile_list,a0
        rts

# Full tiles, one that is partly full, and empty ones. Moves a0 past the gauge's words and a1 past the new ones.
fill_gauge:
        push    d2, d3
        sub     d0,d0
        mov     d0,mdr
        mov     (2,a0),d0
        divu    d0,d1
        mov     mdr,d2
        mov     (4,a0),d3
        sub     d1,d3
        jsr     add_gauge_run
        mov     d2,d0
        mov     1,d1
        jsr     add_gauge_run
        sub     d0,d0
        mov     d3,d1
        add     -1,d1
        jsr     add_gauge_run
        add     6,a0
        pop     d3, d2
        rts

# d0: the steps that each tile shows. d1: how many tiles, perhaps none.
add_gauge_run:
        add     -1,d1
        blt     1f
        push    d2
        mov     1 << GTC_GCB_SHIFT,d2
        mulu    d2,d1
        add     d1,d0
        mov     (a0),d1
        add     d1,d0
        mov     d0,(a1)
        add     2,a1
        pop     d2
1:      rts
