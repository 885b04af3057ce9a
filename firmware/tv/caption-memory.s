# Editing the two caption memories of captions.s: their rows, and the cells at the cursor.

# Leaves on the screen only the d2 rows that end with row d0, moved so that they end with row d1. Roll-up has no other use for
# the hidden memory, so they are copied there.
keep_rows:
        push    d2, d3, a1, a2
        mov     d0,d3
        mov     (shown_memory),a0
        jsr     find_row
        mov     a0,a2
        mov     d1,d0
        mov     (hidden_memory),a0
        jsr     find_row
        mov     a0,a1
1:      mov     a2,a0
        mov     ROW_SIZE / 2,d1
        jsr     copy_words
        add     -2 * ROW_SIZE,a1
        add     -ROW_SIZE,a2
        add     -1,d3
        blt     2f
        add     -1,d2
        bne     1b
2:      pop     a2, a1, d3, d2
        jsr     swap_memories

erase_hidden:
        mov     (hidden_memory),a0
        bra     erase_memory
erase_shown:
        jsr     find_top_row
        cmp     CAPTION_ROWS,d0
        beq     4f
        jsr     redraw
        mov     (shown_memory),a0

# a0: the memory.
erase_memory:
        push    d2
        mov     CAPTION_ROWS,d2
1:      mov     (ROW_IS_USED,a0),d0
        cmp     0,d0
        beq     3f
        sub     d0,d0
        mov     ROW_STYLES - 2,d1
2:      mov     d0,(d1,a0)
        add     -2,d1
        bge     2b
3:      add     ROW_SIZE,a0
        add     -1,d2
        bne     1b
        pop     d2
4:      rts

# Returns in d0 the first row of the shown memory that has been written to, or CAPTION_ROWS.
find_top_row:
        mov     (shown_memory),a0
        sub     d0,d0
1:      mov     (ROW_IS_USED,a0),d1
        cmp     0,d1
        bne     2f
        add     ROW_SIZE,a0
        add     1,d0
        cmp     CAPTION_ROWS,d0
        bne     1b
2:      rts

# a0: a memory. d0: a row. Returns the row in a0, and keeps d1.
find_row:
        push    d1
        mov     ROW_SIZE,d1
        mulu    d1,d0
        add     d0,a0
        pop     d1
        rts

# Returns in a0 the cursor's row, in the memory that the style writes to, and in d1 its column.
edit_cursor_row:
        mov     (hidden_memory),a0
        test    caption_style
        beq     1f
        mov     (shown_memory),a0
        jsr     redraw
1:      mov     (cursor_column),d1
        mov     (cursor_row),d0
        bra     find_row

# d0: the glyph. Once the row is full, each new one replaces the last.
put_glyph:
        push    d0
        test    caption_style
        beq     1f
        poke    roll_up_waits, 0        # the screen no longer holds roll-up text alone
1:      jsr     stay_in_row
        jsr     edit_cursor_row
        mov     1,d0
        mov     d0,(ROW_IS_USED,a0)
        pop     d0
        add     d1,a0
        movb    d0,(ROW_CHARACTERS,a0)
        add     d1,a0
        mov     (pen),d0
        mov     d0,(ROW_STYLES,a0)
        add     1,d1
        mov     d1,(cursor_column)
        rts

# To the standard, the cursor never passes the last column. Here it does, so that a stand-in there can be replaced like any other.
stay_in_row:
        mov     (cursor_column),d0
        cmp     CAPTION_COLUMNS,d0
        blt     1f
        poke    cursor_column, CAPTION_COLUMNS - 1
1:      rts

backspace:
        jsr     stay_in_row
erase_previous:
        jsr     edit_cursor_row
        add     -1,d1
        blt     1f
        mov     d1,(cursor_column)
        add     d1,a0
        sub     d0,d0
        movb    d0,(ROW_CHARACTERS,a0)
1:      rts

delete_to_end:
        jsr     stay_in_row
        jsr     edit_cursor_row
        add     ROW_CHARACTERS,a0
        sub     d0,d0
        bra     2f
1:      movb    d0,(d1,a0)
        add     1,d1
2:      cmp     CAPTION_COLUMNS,d1
        blt     1b
        rts
