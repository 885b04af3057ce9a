# What the keys do, and what is on the screen, while the menu is closed: the channel banner, the volume bar and the mute sign,
# around the captions.

BANNER_MS = 3000
VOLUME_MS = 3000
ENTRY_MS = 2000                         # the wait for a channel's second digit
HIGHEST_FIRST_DIGIT = 6

# Scan lines.
TOP_PLATE = 32
BANNER_STRIP = TOP_PLATE + 3 * TILE_LINES + 1
BELOW_BANNER = BANNER_STRIP + 2 * TILE_LINES + 1
NO_SIGNAL_STRIP = 130
VOLUME_PLATE = 212

# In caption mode, this far below the top of a plate or strip puts small text in its middle.
TEXT_IN_PLATE = 6
TEXT_IN_STRIP = 2

BANNER_LEFT = 22 * CELL
MUTE_LEFT = 4 * CELL
NO_SIGNAL_LEFT = 13 * CELL + CELL / 2
VOLUME_LEFT = 4 * CELL

LABEL = COLCAP | COLCAP_FRAME

        variable banner_is_greeting     # it came with the power, and gives way to the first caption
        variable first_digit            # while entry_timer runs
        variable last_channel

        .balign 2
banner_plate:
        tiles   TILE_PLATE
        tiles   TILE_PLATE + 1, 12
        tiles   TILE_PLATE + 2
        .word   0
banner_strip:
        tiles   TILE_STRIP
        tiles   TILE_STRIP + 1, 12
        tiles   TILE_STRIP + 2
        .word   0
no_signal_strip:
        tiles   TILE_STRIP
        tiles   TILE_STRIP + 1, 11
        tiles   TILE_STRIP + 2
        .word   0
mute_plate:
        tiles   TILE_PLATE
        icon    TILE_MUTE_ICON
        tiles   TILE_PLATE + 1, 5
        tiles   TILE_PLATE + 2
        .word   0
volume_plate:
        tiles   TILE_PLATE
        icon    TILE_SOUND_ICON
        tiles   TILE_PLATE + 1, 11
        gauge   TILE_BAR, 4
        tiles   TILE_PLATE + 2
        .word   0

service_names:
        .asciz  "OFF", "CC1", "CC2", "CC3", "CC4"

volume_up:
        mov     1,d1
        bra     1f
volume_down:
        mov     -1,d1
1:      mov     VOLUME,d0
        jsr     adjust_setting
        poke    is_muted, 0
        start_timer volume_timer, VOLUME_MS
        jmp     update_devices

toggle_mute:
        mov     (is_muted),d0
        xor     1,d0
        mov     d0,(is_muted)
        stop_timer volume_timer
        jsr     hide_banner             # the sign goes where it is
        jmp     update_devices

channel_up:
        mov     1,d1
        bra     1f
channel_down:
        mov     -1,d1
1:      movbu   (settings + CHANNEL),d0
        mov     d0,(last_channel)
        mov     CHANNEL,d0
        jsr     cycle_setting
        bra     watch_tuner

recall_channel:
        mov     (last_channel),d1

# d1: the channel. One that does not exist leaves things as they are.
go_to_channel:
        push    d2
        movbu   (settings + CHANNEL),d2
        cmp     d1,d2
        beq     1f
        mov     CHANNEL,d0
        jsr     store_setting
        bne     1f
        mov     d2,(last_channel)
1:      pop     d2

watch_tuner:
        mov     INPUT,d0
        sub     d1,d1
        jsr     store_setting
        bra     show_banner

# d0: the key. 1 to 9 and then 0 have codes in a row.
enter_digit:
        mov     d0,d1
        add     1 - KEY_1,d1
        cmp     10,d1
        bne     1f
        sub     d1,d1
1:      test    entry_timer
        beq     2f
        mov     (first_digit),d0
        mov     d1,a0
        mov     10,d1
        mulu    d0,d1
        add     a0,d1
        bra     go_to_channel

2:      cmp     HIGHEST_FIRST_DIGIT,d1
        bgt     go_to_channel
        mov     d1,(first_digit)
        jsr     show_banner
        start_timer entry_timer, ENTRY_MS
        rts

# OK saves the wait for a second digit.
confirm_entry:
        test    entry_timer
        beq     show_banner
finish_entry:
        mov     (first_digit),d1
        bra     go_to_channel

next_input:
        mov     INPUT,d0
        bra     1f
next_caption_service:
        mov     CAPTION_SERVICE,d0
1:      mov     1,d1
        jsr     cycle_setting

show_banner:
        start_timer banner_timer, BANNER_MS
        bra     1f
hide_banner:
        stop_timer banner_timer
1:      stop_timer entry_timer
        mov     d0,(banner_is_greeting)
        jmp     redraw

show_greeting:
        jsr     show_banner
        poke    banner_is_greeting, 1
        rts

toggle_banner:
        test    banner_timer
        beq     show_banner
        bra     hide_banner

# Each layer's rows must be drawn from the top down. d2 is the top caption row in use, and d3 the first free scan line.
draw_viewing:
        poke    next_osd3, OSD3_CAPM
        jsr     find_top_row
        mov     d0,d2
        mov     CAPTION_TOP,d3
        cmp     CAPTION_ROWS,d2
        beq     1f
        test    banner_is_greeting
        beq     1f
        stop_timer banner_timer

1:      test    banner_timer
        beq     2f
        jsr     draw_banner
        mov     BELOW_BANNER,d3
        bra     3f
2:      test    is_muted
        beq     3f
        cmp     2,d2                    # captions matter more than the sign, above all without sound
        blt     3f
        jsr     draw_mute_sign

3:      test    has_no_signal
        beq     4f
        jsr     draw_no_signal
        bra     6f

        # Captions move up out of the volume bar's way.
4:      mov     CAPTION_TOP,d2
        test    volume_timer
        beq     5f
        add     -2 * ROLL_LINES - 2,d2
        mov     (roll_offset),d0
        sub     d0,d2
5:      mov     d2,d0
        mov     d3,d1
        jsr     draw_captions

6:      test    volume_timer
        bne     draw_volume
        rts

# Draws a plate or a strip, and begins a text row on it.
.macro  panel shape, left, line, text_left, text_line
        mov     TILE_X + \left,d0
        mov     GVP | \line,d1
        jsr     draw_\shape
        mov     TEXT_X + \left + \text_left,d0
        mov     CVP | \line + \text_line,d1
        jsr     begin_text_row
.endm

draw_banner:
        mov     banner_plate,a0
        panel   plate, BANNER_LEFT, TOP_PLATE, 2 * CELL + WIDE, TALL
        text_word LABEL | WHITE
        test    entry_timer
        bne     1f
        movbu   (settings + INPUT),d0
        cmp     0,d0
        beq     1f
        string  "VIDEO"
        jsr     put_string
        bra     3f

1:      string  "CH "
        jsr     put_string
        text_word LABEL | AMBER
        test    entry_timer
        beq     2f
        mov     (first_digit),d0
        jsr     put_number
        text_word '-'
        bra     3f
2:      movbu   (settings + CHANNEL),d0
        jsr     put_number

3:      mov     banner_strip,a0
        panel   strip, BANNER_LEFT, BANNER_STRIP, CELL + CELL / 2, TEXT_IN_STRIP
        text_word LABEL | PALE_BLUE
        string  "CAPTION "
        jsr     put_string
        text_word LABEL | WHITE
        mov     service_names,a0
        movbu   (settings + CAPTION_SERVICE),d0
        jsr     pick_string
        jmp     put_string

draw_mute_sign:
        mov     mute_plate,a0
        panel   plate, MUTE_LEFT, TOP_PLATE, 4 * CELL + CELL / 2, TEXT_IN_PLATE
        text_word LABEL | WHITE
        string  "MUTE"
        jmp     put_string

draw_no_signal:
        mov     no_signal_strip,a0
        panel   strip, NO_SIGNAL_LEFT, NO_SIGNAL_STRIP, 2 * CELL, TEXT_IN_STRIP
        text_word LABEL | WHITE
        string  "NO SIGNAL"
        jmp     put_string

draw_volume:
        mov     volume_plate,a0
        movbu   (settings + VOLUME),d1
        jsr     fill_template
        panel   plate, VOLUME_LEFT, VOLUME_PLATE, 4 * CELL + CELL / 2, TEXT_IN_PLATE
        text_word LABEL | WHITE
        string  "VOLUME "
        jsr     put_string
        text_word LABEL | AMBER
        movbu   (settings + VOLUME),d0
        jmp     put_number
