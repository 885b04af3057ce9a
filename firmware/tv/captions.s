# The CEA-608 decoder: turns the byte pairs of one field into two memories of 15 rows by 32 columns, one shown and one hidden.

CAPTION_ROWS = 15
CAPTION_COLUMNS = 32

# A row of a memory. A cell's style is the COL word that draws it, and character 0 is an empty cell.
ROW_IS_USED = 0
ROW_CHARACTERS = 2
ROW_STYLES = ROW_CHARACTERS + CAPTION_COLUMNS
ROW_SIZE = ROW_STYLES + 2 * CAPTION_COLUMNS
MEMORY_SIZE = CAPTION_ROWS * ROW_SIZE

PLAIN = COLCAP | USERS_BACKGROUND << COLCAP_BCOL_SHIFT | WHITE
ROLL_LINES = 13                         # a row's height, which a roll takes as many fields to cover

POP_ON = 0
PAINT_ON = 1                            # 2 to 4 are roll-up with so many rows

# A field carries two channels, which one bit of a control code tells apart. Field 2 also carries programme data.
SECOND_CHANNEL = 0x08
NO_CHANNEL = -1

DAMAGED = 0x100                         # beside a byte's seven bits: its parity was wrong

        variable caption_memories, 2 * MEMORY_SIZE
        variable shown_memory, 4
        variable hidden_memory, 4
        variable service                # what is being decoded: 0, or 1 to 4
        variable wanted_channel
        variable current_channel        # of the last control code, and so of the characters after it
        variable changed_channel        # not 0 if that code took over from the other channel, or from programme data
        variable last_control           # the pair of the frame before, if it was a control code that was acted on
        variable caption_style
        variable is_text_mode           # the channel has turned to its text service, which this set does not show
        variable cursor_row             # in roll-up, the base row
        variable cursor_column          # 32 after the last column has been written
        variable pen
        variable roll_up_waits          # not 0 while roll-up text stays on the screen under another style
        variable roll_up_row            # the cursor and the pen that it goes on with
        variable roll_up_column
        variable roll_up_pen
        variable roll_offset            # scan lines that the rows have yet to rise
        variable parity_errors

# The glyphs of the codes from 0x20 on, which are ASCII but for ten.
basic_glyphs:
        .ascii  " !\"#$%&'()\341+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\351]\355\363"
        .ascii  "\372abcdefghijklmnopqrstuvwxyz\347\367\321\361"
        .byte   GLYPH_BLOCK

# 11 30 to 11 3F. The tenth is the transparent space.
special_glyphs:
        .byte   0xAE, 0xB0, 0xBD, 0xBF, GLYPH_TRADEMARK, 0xA2, 0xA3, GLYPH_NOTE, 0xE0, 0, 0xE8, 0xE2, 0xEA, 0xEE, 0xF4, 0xFB

# 12 20 to 12 3F: Spanish, punctuation and French. 13 20 to 13 3F: Portuguese, German and Danish.
extended_glyphs:
        .byte   0xC1, 0xC9, 0xD3, 0xDA, 0xDC, 0xFC, GLYPH_QUOTES, 0xA1
        .byte   '*', GLYPH_QUOTES + 1, GLYPH_DASH, 0xA9, GLYPH_SERVICE_MARK, GLYPH_BULLET, GLYPH_QUOTES + 2, GLYPH_QUOTES + 3
        .byte   0xC0, 0xC2, 0xC7, 0xC8, 0xCA, 0xCB, 0xEB, 0xCE, 0xCF, 0xEF, 0xD4, 0xD9, 0xF9, 0xDB, 0xAB, 0xBB
        .byte   0xC3, 0xE3, 0xCD, 0xCC, 0xEC, 0xD2, 0xF2, 0xD5, 0xF5, '{', '}', 0x5C, '^', '_', '|', '~'
        .byte   0xC4, 0xE4, 0xD6, 0xF6, 0xDF, 0xA5, 0xA4, 0xA6, 0xC5, 0xE5, 0xD8, 0xF8
        .byte   GLYPH_CORNERS, GLYPH_CORNERS + 1, GLYPH_CORNERS + 2, GLYPH_CORNERS + 3

# The row, from 0, that a preamble's first byte names. Bit 5 of its second byte means the one below.
preamble_rows:
        .byte   10, 0, 2, 11, 13, 4, 6, 8

        .balign 2
# Control codes whose second byte is 20 to 3F, by the low three bits of the first. They get the bytes in d2 and d3.
control_groups:
        .long   set_background, mid_row_or_special, extended_character, extended_character
        .long   miscellaneous, miscellaneous, do_nothing, tab_or_black

# 14 20 to 14 2F, and whether each is still meant for the captions while the channel is in text mode.
COMMAND_IN_TEXT = 4
COMMAND_SIZE = 6
.macro  command routine, in_text=0
        .long   \routine
        .word   \in_text
.endm

commands:
        command resume_pop_on, 1        # RCL
        command backspace               # BS
        command do_nothing              # two that were once alarms
        command do_nothing
        command delete_to_end           # DER
        command resume_roll_up, 1       # RU2
        command resume_roll_up, 1       # RU3
        command resume_roll_up, 1       # RU4
        command flash_on                # FON
        command resume_paint_on, 1      # RDC
        command enter_text_mode         # TR
        command enter_text_mode         # RTD
        command erase_shown, 1          # EDM
        command carriage_return         # CR
        command erase_hidden, 1         # ENM
        command end_of_caption, 1       # EOC

# Follows the settings. With captions off, muting may turn CC1 on.
choose_caption_service:
        movbu   (settings + CAPTION_SERVICE),d1
        cmp     0,d1
        bne     1f
        movbu   (settings + CAPTION_ON_MUTE),d1
        mov     (is_muted),d0
        and     d0,d1
1:      mov     (service),d0
        cmp     d0,d1
        bne     2f
        rts

2:      mov     d1,(service)
        add     -1,d1
        mov     FIELD_ODDEVEN,d0
        btst    2,d1
        beq     3f
        sub     d0,d0
3:      mov     d0,(wanted_field)
        sub     d0,d0
        btst    1,d1
        beq     4f
        mov     SECOND_CHANNEL,d0
4:      mov     d0,(wanted_channel)

reset_captions:
        mov     caption_memories,a0
        mov     a0,(shown_memory)
        add     MEMORY_SIZE,a0
        mov     a0,(hidden_memory)
        mov     (pairs_in),d0
        mov     d0,(pairs_out)
        poke    current_channel, NO_CHANNEL
        poke    last_control, 0
        jsr     resume_pop_on
        jsr     start_afresh
        poke    cursor_row, CAPTION_ROWS - 4    # text whose preamble was lost then lies above most that follows
        rts

# Erases both memories and puts the cursor at the start of the bottom row.
start_afresh:
        poke    roll_up_waits, 0
        jsr     erase_shown
        jsr     erase_hidden
        poke    cursor_row, CAPTION_ROWS - 1
start_row:
        poke    cursor_column, 0
        poke    pen, PLAIN
        rts

# d0: a frame's two bytes, the first low.
decode_pair:
        push    d2, d3
        mov     d0,d3
        jsr     check_parity
        mov     d0,d2
        mov     d3,d0
        .rept   8
        lsr     d0
        .endr
        jsr     check_parity
        mov     d0,d3
        or      d2,d0
        btst    DAMAGED,d0
        bne     1f
        poke    saw_good_pair, 1
1:      test    service
        beq     2f
        jsr     classify_pair
2:      pop     d3, d2
        rts

# Returns the seven bits of the byte in d0, with DAMAGED unless its parity is odd.
check_parity:
        extxbu  d0
        mov     d0,d1
        and     0x7F,d0
        or      DAMAGED,d0
1:      lsr     d1
        bcc     2f
        xor     DAMAGED,d0
2:      cmp     0,d1
        bne     1b
        btst    DAMAGED,d0
        beq     3f
        mov     (parity_errors),d1
        add     1,d1
        mov     d1,(parity_errors)
3:      rts

# d2, d3: the two bytes. Control codes are sent twice, so that one of the two gets through; only one may be acted on.
classify_pair:
        mov     (last_control),d1
        poke    last_control, 0
        btst    DAMAGED,d2
        beq     1f
        cmp     0,d1
        beq     1f
        extxbu  d1
        cmp     d1,d3
        beq     3f                      # the repeat, though its first byte is damaged

1:      mov     d2,d0
        and     0x70,d0
        cmp     0x10,d0
        beq     2f
        cmp     0x0F,d2
        bgt     put_pair
        cmp     0,d2
        beq     put_pair
        test    wanted_field
        bne     put_pair
        poke    current_channel, NO_CHANNEL     # programme data, until the next control code
        rts

2:      btst    DAMAGED,d3
        bne     3f
        btst    DAMAGED,d2
        bne     put_pair                # nobody can tell that it was a control code
        mov     0x100,d0
        mulu    d2,d0
        or      d3,d0
        cmp     d0,d1
        bne     control_code
3:      rts

put_pair:
        mov     (current_channel),d0
        mov     (wanted_channel),d1
        cmp     d0,d1
        bne     1f
        test    is_text_mode
        bne     1f
        mov     d2,d0
        jsr     put_byte
        mov     d3,d0
        bra     put_byte
1:      rts

# d0: a byte of text. A damaged one shows as a block, unless it was only padding.
put_byte:
        cmp     DAMAGED | 0x10,d0
        blt     1f
        mov     0x7F,d0
1:      btst    DAMAGED,d0
        bne     2f
        add     -0x20,d0
        blt     2f
        mov     basic_glyphs,a0
        movbu   (d0,a0),d0
        jmp     put_glyph
2:      rts

# d0: the pair, first byte high.
control_code:
        mov     d0,(last_control)
        mov     d2,d0
        and     SECOND_CHANNEL,d0
        mov     (current_channel),d1
        xor     d0,d1
        mov     d1,(changed_channel)
        mov     d0,(current_channel)
        mov     (wanted_channel),d1
        cmp     d0,d1
        bne     2f
        and     7,d2
        cmp     0x20,d3
        blt     2f

        # In text mode only the miscellaneous codes can concern the captions.
        test    is_text_mode
        beq     1f
        mov     d2,d0
        and     6,d0
        cmp     4,d0
        beq     miscellaneous
        rts
1:      cmp     0x40,d3
        bge     preamble
        mov     control_groups,a0
        add     d2,d2
        add     d2,a0
        add     d2,a0
        lsr     d2
        mov     (a0),a0
        jmp     (a0)
2:      rts

miscellaneous:
        cmp     0x30,d3
        bge     2f
        and     0x0F,d3
        mov     COMMAND_SIZE,d0
        mulu    d3,d0
        mov     commands,a0
        add     d0,a0
        mov     (COMMAND_IN_TEXT,a0),d1
        mov     (is_text_mode),d0
        cmp     d0,d1
        blt     2f
        mov     (a0),a0
        jmp     (a0)
2:      rts

# Names a row, and either a colour or an indent. It erases nothing.
preamble:
        mov     preamble_rows,a0
        movbu   (d2,a0),d1
        btst    0x20,d3
        beq     1f
        cmp     0,d2
        beq     4f                      # row 11 has no partner
        add     1,d1
1:      mov     (caption_style),d0
        cmp     PAINT_ON,d0
        ble     2f
        jsr     move_window
        bra     3f
2:      mov     d1,(cursor_row)

3:      jsr     start_row
        btst    0x10,d3
        beq     set_pen
        mov     d3,d0
        and     0x0E,d0
        add     d0,d0
        mov     d0,(cursor_column)
        and     1,d3                    # an indent is white, and may be underlined
        jsr     set_pen

        # But between two characters it changes no style.
        jsr     edit_cursor_row
        cmp     0,d1
        beq     4f
        add     d1,a0
        movbu   (ROW_CHARACTERS - 1,a0),d0
        cmp     0,d0
        beq     4f
        movbu   (ROW_CHARACTERS,a0),d0
        cmp     0,d0
        beq     4f
        add     d1,a0
        mov     (ROW_STYLES,a0),d0
        mov     d0,(pen)
4:      rts

# d3: bits 3 to 1 are a colour, or 7 for italics, which keep the colour. Bit 0 underlines. Either way flashing ends.
set_pen:
        mov     (pen),d1
        and     ~(COLCAP_ITALIC | COLCAP_CUNDL | COLCAP_BLINK),d1
        mov     d3,d0
        lsr     d0
        bcc     1f
        or      COLCAP_CUNDL,d1
1:      and     7,d0
        cmp     7,d0
        bne     2f
        or      COLCAP_ITALIC,d1
        bra     3f
2:      and     ~COLCAP_CCOL,d1
        add     WHITE,d0
        or      d0,d1
3:      mov     d1,(pen)
        rts

mid_row_or_special:
        cmp     0x30,d3
        blt     1f
        mov     special_glyphs - 0x30,a0
        movbu   (d3,a0),d0
        jmp     put_glyph
1:      jsr     put_attribute_space
        bra     set_pen

flash_on:
        jsr     put_attribute_space
        change_bits pen, 0, COLCAP_BLINK
        rts

# A change of style takes up a cell, which is never underlined.
put_attribute_space:
        mov     (pen),d0
        push    d0
        change_bits pen, COLCAP_CUNDL
        mov     ' ',d0
        jsr     put_glyph
        pop     d0
        mov     d0,(pen)
        rts

# It follows a stand-in for decoders that lack it, and takes that one's place.
extended_character:
        jsr     erase_previous
        mov     extended_glyphs - 0x20,a0
        btst    1,d2
        beq     1f
        add     0x20,a0
1:      movbu   (d3,a0),d0
        jmp     put_glyph

# Bits 3 to 1 are the colour. Of the half-transparent ones (bit 0) the OSD can only do black.
set_background:
        cmp     0x30,d3
        bge     2f
        mov     GLASS,d1
        cmp     0x2F,d3
        beq     1f
        mov     d3,d1
        lsr     d1
        and     7,d1
        add     WHITE,d1
1:      mov     1 << COLCAP_BCOL_SHIFT,d0
        mulu    d0,d1
        mov     COLCAP_BCOL | COLCAP_FRAME,d0
        bra     change_pen_in_place
2:      rts

tab_or_black:
        cmp     0x2D,d3
        blt     1f
        mov     COLCAP_BCOL,d0
        mov     COLCAP_FRAME,d1         # no background, so the characters get an outline
        beq     change_pen_in_place
        cmp     0x30,d3
        bge     3f
        mov     COLCAP_CCOL | COLCAP_ITALIC | COLCAP_CUNDL | COLCAP_BLINK,d0
        mov     BLACK,d1
        btst    1,d3
        beq     change_pen_in_place
        or      COLCAP_CUNDL,d1
        bra     change_pen_in_place

1:      add     -0x20,d3
        cmp     3,d3
        bgt     3f
        mov     (cursor_column),d0
        add     d3,d0
        cmp     CAPTION_COLUMNS - 1,d0
        ble     2f
        mov     CAPTION_COLUMNS - 1,d0
2:      mov     d0,(cursor_column)
3:      rts

# d0: the bits to clear. d1: those to set. These codes too follow a stand-in, which is a space.
change_pen_in_place:
        not     d0
        mov     (pen),d2
        and     d0,d2
        or      d1,d2
        mov     d2,(pen)
        jsr     erase_previous
        jmp     put_attribute_space

resume_pop_on:
        jsr     suspend_roll_up
        mov     POP_ON,d0
        bra     set_style
resume_paint_on:
        jsr     suspend_roll_up
        mov     PAINT_ON,d0
set_style:
        mov     d0,(caption_style)
        poke    is_text_mode, 0
        rts

# A change of style leaves roll-up text as it is (47 CFR 79.101(f)(1)(x)). It can go on until a caption of the new style is shown.
suspend_roll_up:
        mov     (caption_style),d0
        cmp     PAINT_ON,d0
        ble     1f
        poke    roll_up_waits, 1
        poke    roll_up_row, (cursor_row)
        poke    roll_up_column, (cursor_column)
        poke    roll_up_pen, (pen)
1:      rts

# d3: 5 to 7, for two to four rows. It clears away captions of another style, and rows that a smaller window has no room for.
# With nothing on the screen the window returns to the bottom, unless this only resumes after other data.
resume_roll_up:
        mov     (is_text_mode),d0
        mov     (changed_channel),d1
        or      d0,d1
        mov     (caption_style),d2
        mov     d3,d0
        add     -3,d0
        jsr     set_style
        cmp     PAINT_ON,d2
        bgt     2f
        test    roll_up_waits
        beq     start_afresh
        poke    roll_up_waits, 0
        poke    cursor_row, (roll_up_row)
        poke    cursor_column, (roll_up_column)
        poke    pen, (roll_up_pen)
        push    d1
        jsr     erase_hidden
        pop     d1
2:      cmp     0,d1
        bne     1f
        jsr     find_top_row
        cmp     CAPTION_ROWS,d0
        beq     start_afresh
1:      mov     (cursor_row),d1

# d1: the new base row, which must leave room for the window above it.
move_window:
        push    d2
        mov     (caption_style),d2
        cmp     d2,d1
        bge     1f
        mov     d2,d1
        add     -1,d1
1:      mov     (cursor_row),d0
        mov     d1,(cursor_row)
        jsr     keep_rows
        pop     d2
        rts

carriage_return:
        mov     (caption_style),d2
        cmp     PAINT_ON,d2
        ble     1f
        add     -1,d2
        mov     (cursor_row),d0
        mov     d0,d1
        add     -1,d1
        jsr     keep_rows
        poke    roll_offset, ROLL_LINES
        jmp     start_row
1:      rts

enter_text_mode:
        poke    is_text_mode, 1
        rts

end_of_caption:
        jsr     resume_pop_on
        poke    roll_up_waits, 0
swap_memories:
        push    a1
        mov     (shown_memory),a0
        mov     (hidden_memory),a1
        mov     a1,(shown_memory)
        mov     a0,(hidden_memory)
        pop     a1
        jmp     redraw
