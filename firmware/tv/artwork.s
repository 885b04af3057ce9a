# The font, the tiles and the colours. After changing a sheet, convert it again in the folder art:
#
#   mn102 font font.png -o font.bin
#   mn102 tiles tiles.png --palette palette.bin -o tiles.bin

# The font is Latin-1, as far as captions need it, with these in the gaps.
GLYPH_LEFT = 0x01
GLYPH_RIGHT = 0x02
GLYPH_BLOCK = 0x7F
GLYPH_TRADEMARK = 0x80
GLYPH_NOTE = 0x81
GLYPH_QUOTES = 0x82                     # single opening and closing, then double
GLYPH_DASH = 0x86
GLYPH_SERVICE_MARK = 0x87
GLYPH_BULLET = 0x88
GLYPH_CORNERS = 0x89                    # top left and right, then bottom

# Tiles, by their place on the sheet. Plates and icons are three tiles high, and strips two.
SHEET_ROW = 16
TILE_PLATE = 0                          # the left end, the middle and the right end
TILE_BAR = 3                            # 0 to 4 steps of the volume bar
TILE_PICTURE_ICON = 8
TILE_SOUND_ICON = 11
TILE_CAPTION_ICON = 3 * SHEET_ROW
TILE_MUTE_ICON = 3 * SHEET_ROW + 3
TILE_ARROW = 3 * SHEET_ROW + 6
TILE_STRIP = 3 * SHEET_ROW + 8
TILE_ITEM = 6 * SHEET_ROW               # like a plate; the row below has the same, highlighted
TILE_SLIDER_ENDS = TILE_ITEM + 3
TILE_SLIDER = TILE_ITEM + 5             # 0 to 8 steps

# The text palette. Entries 1 to 8 are in the order of CEA-608's colour codes.
CLEAR = 0
WHITE = 1
BLACK = 8
USERS_BACKGROUND = 9                    # never drawn: stands for the background chosen in the menu
AMBER = 10
PALE_BLUE = 11
GLASS = 15                              # dims the programme by its half-tone

# A colour is 0xYBGR: half-tone, blue, green, red.
EDGE_COLOR = 0x0200
BLUE_SCREEN = 0x0A11

        .pushsection .rodata
        .balign 2
text_palette:
        .word   0x0000, 0x0FFF, 0x03F3, 0x0F65, 0x0FF2, 0x033F, 0x02FF, 0x0F4F
        .word   0x0000, 0x0000, 0x04DF, 0x0FDB, 0x0000, 0x0000, 0x0000, 0xF000
tile_palette:
        .incbin "art/palette.bin"

# The second palette lights an icon's button: it differs from entry 9 on, in the icon and the two shades behind it.
LIT_ENTRY = 9
lit_colors:
        .word   0x0410, 0x01AF, 0x04DF
LIT_COLORS = 3

        # Patterns must end where a 256-byte page does, and both files are whole pages.
        .balign 256
        .incbin "art/font.bin"
font_end:
        .incbin "art/tiles.bin"
tiles_end:
        .popsection
