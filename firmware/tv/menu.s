# The menu: a title with three tabs, items on smoked glass, and a line of help. The OSD's cursor points at the chosen item, and
# a shutter unrolls the whole like a blind.

MENU_MS = 30000                         # it closes by itself after this long without a key
ON_TABS = -1

# Scan lines. An item's tiles are drawn at double height.
MENU_TOP = 66
MENU_MARGIN = 3
FIRST_ITEM = MENU_TOP + 3 * TILE_LINES + MENU_MARGIN
ITEM_LINES = 2 * TILE_LINES
MENU_LINES = 128                        # of the longest page
WIPE_STEP = 8                           # the shutters' own movement, a line in each field at most, would take seconds

MENU_LEFT = 5 * CELL
ITEM_LEFT = MENU_LEFT + CELL
LABEL_CELLS = 11
SLIDER_CELLS = 10

        variable menu_is_open
        variable menu_page
        variable menu_item              # or ON_TABS
        variable wipe_lines             # how much of the menu shows
        variable wipe_step              # negative while it closes

PAGE_TITLE = 0
PAGE_PLATE = 4
PAGE_ITEMS = 8
PAGE_ITEM_COUNT = 12
PAGE_SIZE = 14
.macro  page title, name, items
        .pushsection .rodata
.Ltitle\@:
        .asciz  "\title"
        .popsection
        .long   .Ltitle\@, \name\()_tabs, \name\()_items
        .word   \items
.endm

# An item is a slider, unless it has names for its values.
ITEM_LABEL = 0
ITEM_CHOICES = 4
ITEM_SETTING = 8
ITEM_SIZE = 10
.macro  item label, setting, choices=0
        .pushsection .rodata
.Llabel\@:
        .asciz  "\label"
        .popsection
        .long   .Llabel\@, \choices
        .word   \setting
.endm

# The title plate. The second palette lights one of its tabs.
.macro  tabs picture, sound, caption
        tiles   TILE_PLATE
        tiles   TILE_PLATE + 1, 16
        tiles   TILE_PLATE + 1, 3
        icon    TILE_PICTURE_ICON, \picture
        icon    TILE_SOUND_ICON, \sound
        icon    TILE_CAPTION_ICON, \caption
        tiles   TILE_PLATE + 2
        .word   0
.endm

        .balign 2
pages:  page    "PICTURE", picture, 5
        page    "SOUND", sound, 4
        page    "CAPTION", caption, 3
PAGES = 3

picture_items:
        item    "BRIGHTNESS", BRIGHTNESS
        item    "CONTRAST", CONTRAST
        item    "COLOR", COLOR
        item    "TINT", TINT
        item    "SHARPNESS", SHARPNESS
sound_items:
        item    "VOLUME", VOLUME
        item    "BASS", BASS
        item    "TREBLE", TREBLE
        item    "BALANCE", BALANCE
caption_items:
        item    "SERVICE", CAPTION_SERVICE, service_names
        item    "BACKGROUND", CAPTION_BACKGROUND, background_names
        item    "ON MUTE", CAPTION_ON_MUTE, service_names

picture_tabs:
        tabs    GTC_GPRT, 0, 0
sound_tabs:
        tabs    0, GTC_GPRT, 0
caption_tabs:
        tabs    0, 0, GTC_GPRT

plain_item:
        tiles   TILE_ITEM
        tiles   TILE_ITEM + 1, 13
        tiles   TILE_ITEM + 1, 13
        tiles   TILE_ITEM + 2
        .word   0
slider_item:
        tiles   TILE_ITEM
        tiles   TILE_ITEM + 1, 2 + LABEL_CELLS
        tiles   TILE_SLIDER_ENDS
        gauge   TILE_SLIDER, 8
        tiles   TILE_SLIDER_ENDS + 1
        tiles   TILE_ITEM + 1, 3
        tiles   TILE_ITEM + 2
        .word   0
help_strip:
        tiles   TILE_STRIP
        tiles   TILE_STRIP + 1, 14
        tiles   TILE_STRIP + 1, 14
        tiles   TILE_STRIP + 2
        .word   0

background_names:
        .asciz  "BLACK", "SHADED", "NONE"

open_menu:
        jsr     hide_banner
        sub     d0,d0
        mov     d0,(volume_timer)
        mov     d0,(menu_page)
        mov     d0,(wipe_lines)
        poke    menu_item, ON_TABS
        poke    menu_is_open, 1
        poke    wipe_step, WIPE_STEP
keep_menu_open:
        start_timer menu_timer, MENU_MS
        jmp     redraw

# It stays open until the wipe has ended.
close_menu:
        poke    wipe_step, -WIPE_STEP
        jmp     redraw

menu_back:
        mov     (menu_item),d0
        cmp     ON_TABS,d0
        beq     close_menu
        poke    menu_item, ON_TABS
        bra     keep_menu_open

menu_up:
        mov     -1,d1
        bra     1f
menu_down:
        mov     1,d1
1:      mov     (menu_item),d0
        add     d0,d1
        jsr     find_page
        mov     (PAGE_ITEM_COUNT,a0),d0
        cmp     d0,d1
        blt     2f
        mov     ON_TABS,d1
2:      cmp     ON_TABS,d1
        bge     3f
        add     d0,d1
        add     1,d1
3:      mov     d1,(menu_item)
        bra     keep_menu_open

# OK enters a page, or steps through an item's choices.
menu_ok:
        mov     (menu_item),d0
        cmp     ON_TABS,d0
        beq     menu_down
        jsr     find_item
        mov     (ITEM_CHOICES,a0),a0
        cmp     0,a0
        beqx    keep_menu_open

menu_right:
        mov     1,d1
        bra     1f
menu_left:
        mov     -1,d1
1:      jsr     keep_menu_open
        mov     (menu_item),d0
        cmp     ON_TABS,d0
        beq     turn_page
        jsr     find_item
        mov     (ITEM_SETTING,a0),d0
        mov     (ITEM_CHOICES,a0),a0
        cmp     0,a0
        beqx    adjust_setting
        jmp     cycle_setting

# d1: 1 or -1.
turn_page:
        mov     (menu_page),d0
        add     d1,d0
        cmp     0,d0
        bge     1f
        mov     PAGES - 1,d0
1:      cmp     PAGES,d0
        blt     2f
        sub     d0,d0
2:      mov     d0,(menu_page)
        rts

# Returns the open page in a0, and keeps d1.
find_page:
        push    d1
        mov     (menu_page),d0
        mov     PAGE_SIZE,d1
        mulu    d1,d0
        mov     pages,a0
        add     d0,a0
        pop     d1
        rts

# d0: an item of the open page. Returns it in a0, and keeps d1.
find_item:
        push    d1
        mov     ITEM_SIZE,d1
        mulu    d0,d1
        jsr     find_page
        mov     (PAGE_ITEMS,a0),a0
        add     d1,a0
        pop     d1
        rts

# d3 is the scan line that the drawing has reached.
draw_menu:
        poke    next_osd3, 0            # shadows need the normal mode
        jsr     step_wipe

        jsr     find_page
        mov     (PAGE_PLATE,a0),a0
        panel   plate, MENU_LEFT, MENU_TOP, 3 * CELL + WIDE, 3 + TALL
        text_word COL | COL_CSHAD | WHITE
        jsr     find_page
        mov     (PAGE_TITLE,a0),a0
        jsr     put_string
        poke    next_cursor_x, SCREEN_LEFT + MENU_LEFT + CELL / 2
        poke    next_cursor_line, MENU_TOP + 4

        mov     FIRST_ITEM - MENU_MARGIN,d3
        jsr     draw_margin
        sub     d2,d2
1:      jsr     draw_item
        add     ITEM_LINES,d3
        add     1,d2
        jsr     find_page
        mov     (PAGE_ITEM_COUNT,a0),d0
        cmp     d0,d2
        blt     1b
        jsr     draw_margin

        mov     help_strip,a0
        mov     TILE_X + MENU_LEFT,d0
        mov     GVP,d1
        add     d3,d1
        jsr     draw_strip
        mov     TEXT_X + MENU_LEFT + 4 * CELL,d0
        mov     CVP + 4,d1
        add     d3,d1
        jsr     begin_text_row
        text_word COL | COL_CSHAD | PALE_BLUE
        string  "\003\004 SELECT    \001\002 ADJUST"
        mov     (menu_item),d0
        cmp     ON_TABS,d0
        bne     2f
        string  "\003\004 SELECT    \001\002 PAGE"
2:      jmp     put_string

# The cursor is never shuttered, so it waits until the menu is fully open.
step_wipe:
        mov     (wipe_lines),d1
        mov     (wipe_step),d0
        add     d0,d1
        cmp     MENU_LINES,d1
        ble     1f
        change_bits next_osd2, 0, OSD2_SOUT | OSD2_SPEXT
        rts

1:      cmp     0,d1
        bgt     2f
        sub     d1,d1
        mov     d1,(menu_is_open)
        mov     d1,(menu_timer)
2:      mov     d1,(wipe_lines)
        add     VSHT0_VSON0 | MENU_TOP,d1       # covers all from that line down
        mov     d1,(next_shutter)
        jmp     redraw

# A row of glass that the next one cuts short. Moves d3 on.
draw_margin:
        mov     plain_item,a0
        sub     d2,d2
        jsr     draw_item_tiles
        add     MENU_MARGIN,d3
        rts

# a0: the tiles. d2: what to add to their codes.
draw_item_tiles:
        mov     TILE_X + ITEM_LEFT,d0
        mov     GVP | TALL,d1
        add     d3,d1
        jmp     draw_tiles

# d2: the item's number.
draw_item:
        push    d2
        mov     d2,d0
        jsr     find_item
        push    a0                      # from here on at (0,a3)
        mov     (menu_item),d0
        cmp     d0,d2
        mov     0,d2                    # becomes the way to the highlighted tiles
        bne     1f
        mov     SHEET_ROW,d2
        mov     d3,(next_cursor_line)
        poke    next_cursor_x, SCREEN_LEFT + ITEM_LEFT + CELL / 2

1:      mov     TEXT_X + ITEM_LEFT + 3 * CELL,d0
        mov     CVP + 4,d1
        add     d3,d1
        jsr     begin_text_row
        text_word COL | COL_FRAME | WHITE
        mov     (ITEM_LABEL,a0),a0
        mov     LABEL_CELLS,d1
        jsr     put_padded

        mov     COL | COL_FRAME | PALE_BLUE,d0
        cmp     0,d2
        beq     2f
        mov     COL | COL_FRAME | AMBER,d0
2:      jsr     put_word
        mov     (0,a3),a0
        mov     (ITEM_SETTING,a0),d0
        jsr     find_setting
        pop     a0
        mov     (ITEM_CHOICES,a0),a0
        cmp     0,a0
        beqx    3f
        jsr     draw_choice
        bra     4f
3:      jsr     draw_slider
4:      jsr     draw_item_tiles
        pop     d2
        rts

# a0: the names. d1: the value. Returns the row's tiles in a0.
draw_choice:
        mov     d1,d0
        jsr     pick_string
        mov     GLYPH_LEFT,d0
        jsr     put_arrow
        text_word ' '
        mov     SLIDER_CELLS - 1,d1
        jsr     put_padded
        mov     GLYPH_RIGHT,d0
        jsr     put_arrow
        mov     plain_item,a0
        rts

# d0: the arrow, which only the highlighted item shows.
put_arrow:
        cmp     0,d2
        bne     put_word
        mov     ' ',d0
        jmp     put_word

# d1: the value. Returns the row's tiles in a0.
draw_slider:
        push    d1
        string  ""
        cmp     10,d1
        mov     SLIDER_CELLS,d1
        bge     1f
        add     1,d1
1:      jsr     put_padded
        movx    (0,a3),d0
        jsr     put_number
        pop     d1
        mov     slider_item,a0
        jmp     fill_template
