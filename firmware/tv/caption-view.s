# Draws the shown caption memory, in the OSD's caption mode.

# The safe caption area: 15 rows from TV line 43 on, in the middle four fifths of the width.
CAPTION_TOP = 39
CAPTION_X = TEXT_X + 4 * CELL

# A row of VRAM has 38 words for characters and changes of style together.
ROW_WORDS = 38

# The manual warns against a very short row directly above a long one. COL words take no cell, so they make harmless padding.
FEWEST_WORDS = 9

# Captions must flash at least once a second. The OSD's own blinking takes over two, so it is left off.
FLASH_LIT_MS = 500
FLASH_DARK_MS = 250

        variable flash_is_dark
        variable row_being_drawn, 4
        variable row_line
        variable drawn_style
        variable spare_words            # for changes of style in this row

        .balign 2
backgrounds:                            # by CAPTION_BACKGROUND
        .word   BLACK << COLCAP_BCOL_SHIFT, GLASS << COLCAP_BCOL_SHIFT | COLCAP_FRAME, COLCAP_FRAME

# d0: the scan line for the first row. d1: the first line that is free; rows that would start above it are left out.
draw_captions:
        push    d2, d3
        mov     d1,d3
        mov     (roll_offset),d2
        add     d0,d2
        test    roll_offset
        beq     1f
        add     -1,d0
        mov     d0,(roll_offset)
        change_bits next_osd3, 0, OSD3_BFLD     # moving text would flicker between its even and odd lines
        jsr     redraw

1:      mov     (shown_memory),a0
        mov     CAPTION_ROWS,d0
2:      push    d0, a0
        mov     (ROW_IS_USED,a0),d0
        cmp     0,d0
        beq     3f
        cmp     d3,d2
        blt     3f
        mov     d2,d1
        jsr     draw_caption_row
3:      pop     a0, d0
        add     ROW_SIZE,a0
        add     ROLL_LINES,d2
        add     -1,d0
        bne     2b
        pop     d3, d2
        rts

# a0: the row. d1: its scan line.
draw_caption_row:
        push    d2, d3
        mov     a0,(row_being_drawn)
        mov     d1,(row_line)
        jsr     feed_watchdog           # a full screen takes about as long as it allows

        # d2 and d3 become the first and last columns that hold something.
        add     ROW_CHARACTERS,a0
        mov     CAPTION_COLUMNS,d3
1:      add     -1,d3
        blt     6f
        movbu   (d3,a0),d0
        cmp     0,d0
        beq     1b
        mov     -1,d2
2:      add     1,d2
        movbu   (d2,a0),d0
        cmp     0,d0
        beq     2b

        jsr     plan_row
        beq     3f
        jsr     draw_padded_row
        bra     4f
3:      mov     d2,d0
        jsr     begin_caption_row
        jsr     draw_cells

4:      mov     (text_row),a0
        add     -2 * FEWEST_WORDS,a0
        mov     (drawn_style),d0
5:      cmp     a0,a1
        blsx    6f
        jsr     put_word
        bra     5b
6:      pop     d3, d2
        rts

# A space at each end makes the text easier to read. They take two words, and two more if underlining has to stop for them.
# Sets spare_words, and returns with the zero flag set if there is no room for the spaces.
plan_row:
        jsr     count_styles
        mov     ROW_WORDS - 1,d1
        sub     d3,d1
        add     d2,d1
        mov     d1,(spare_words)
        sub     d0,d1
        cmp     4,d1
        bge     1f
        cmp     2,d1
        blt     2f
        jsr     is_underlined_at_ends
        bne     2f
1:      or      1,d0
        rts
2:      sub     d0,d0
        rts

# Returns with the zero flag clear if column d2 or d3 is underlined.
is_underlined_at_ends:
        mov     (row_being_drawn),a0
        add     ROW_STYLES,a0
        mov     d2,d0
        add     d0,d0
        mov     (d0,a0),d0
        mov     d3,d1
        add     d1,d1
        mov     (d1,a0),d1
        or      d1,d0
        btst    COLCAP_CUNDL,d0
        rts

# An end that is a space already, as a change of style is, needs no other.
draw_padded_row:
        jsr     read_cell
        mov     d2,d0
        cmp     ' ',d1
        beq     1f
        add     -1,d0
1:      jsr     begin_caption_row
        jsr     draw_end_space
        jsr     draw_cells
        mov     d3,d2

# d2: the column whose style it takes, but for the underline.
draw_end_space:
        jsr     read_cell
        cmp     ' ',d1
        beq     2f
        and     ~COLCAP_CUNDL,d0
        mov     ' ',d1
        bra     put_cell
2:      rts

# d0: the column at which it starts.
begin_caption_row:
        mov     CELL,d1
        mul     d1,d0
        add     CAPTION_X,d0
        mov     (row_line),d1
        or      CVP,d1
        jsr     begin_text_row
        poke    drawn_style, 0
        rts

# Columns d2 to d3. Changes d2.
draw_cells:
        jsr     read_cell
        jsr     put_cell
        add     1,d2
        cmp     d3,d2
        ble     draw_cells
        rts

# d0: the style. d1: the glyph. When the words run out, the text goes on in the style it has.
put_cell:
        push    d1
        mov     (drawn_style),d1
        cmp     d0,d1
        beq     1f
        mov     (spare_words),d1
        add     -1,d1
        blt     1f
        mov     d1,(spare_words)
        mov     d0,(drawn_style)
        jsr     put_word
1:      pop     d0
        jmp     put_word

# Returns in d0 how many COL words columns d2 to d3 need.
count_styles:
        push    d2, a1
        mov     0,a1
        poke    drawn_style, 0
1:      jsr     read_cell
        mov     (drawn_style),d1
        cmp     d0,d1
        beq     2f
        mov     d0,(drawn_style)
        add     1,a1
2:      add     1,d2
        cmp     d3,d2
        ble     1b
        mov     a1,d0
        pop     a1, d2
        rts

# d2: a column. Returns the style to draw it with in d0, and its glyph in d1.
read_cell:
        mov     (row_being_drawn),a0
        add     d2,a0
        movbu   (ROW_CHARACTERS,a0),d1
        cmp     0,d1
        bne     1f
        mov     COLCAP | CLEAR,d0
        mov     ' ',d1
        rts

1:      push    d1
        add     d2,a0
        mov     (ROW_STYLES,a0),d0
        mov     d0,d1
        and     COLCAP_BCOL,d1
        cmp     USERS_BACKGROUND << COLCAP_BCOL_SHIFT,d1
        bne     2f
        xor     d1,d0
        movbu   (settings + CAPTION_BACKGROUND),d1
        add     d1,d1
        mov     backgrounds,a0
        mov     (d1,a0),d1
        or      d1,d0
2:      btst    COLCAP_BLINK,d0
        beq     3f
        jsr     apply_flash
3:      pop     d1
        rts

# d0: a flashing style, which in the dark phase is given the colour of its background. The timer runs only while one is drawn.
apply_flash:
        mov     (flash_timer),d1
        cmp     0,d1
        bne     1f
        mov     FLASH_LIT_MS / TICK_MS,d1
        mov     d1,(flash_timer)
1:      mov     (flash_is_dark),d1
        cmp     0,d1
        beq     2f
        mov     d0,d1
        and     COLCAP_BCOL,d1
        .rept   COLCAP_BCOL_SHIFT
        lsr     d1
        .endr
        and     ~(COLCAP_CCOL | COLCAP_FRAME),d0
        or      d1,d0
2:      rts

turn_flash:
        mov     (flash_is_dark),d0
        xor     1,d0
        mov     d0,(flash_is_dark)
        beq     1f
        start_timer flash_timer, FLASH_DARK_MS
1:      jmp     redraw
