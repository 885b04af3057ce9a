# What hello.s shows.

# A colour is 0xYBGR: half-tone, blue, green, red.
SHADOW_COLOR = 0x0100
HIGHLIGHT_COLOR = 0x0C76

NAVY = 1
BLUE = 2
WHITE = 3
PALE = 4
RED = 5
ORANGE = 6
YELLOW = 7
GREEN = 8
CYAN = 9
VIOLET = 10
BLACK = 11
GLASS = 15

        .balign 2
palette:
        .word   0x0000, 0x0411, 0x0832, 0x0FFF, 0x0FCA, 0x055F, 0x029F, 0x03EF
        .word   0x06E5, 0x0FC3, 0x0F7B, 0x0200, 0x0000, 0x0000, 0x0000, 0xF000
palette_end:

# COL words, less the colour of the characters.
ON_NAVY = COL | NAVY << COL_BCOL_SHIFT
BIG = ON_NAVY | COL_CSHAD
BAR = COL | BLUE << COL_BCOL_SHIFT | COL_CSHAD
SUNKEN = COL | BLACK << COL_BCOL_SHIFT | 3 << COL_BSHAD_SHIFT
ON_GLASS = COL | GLASS << COL_BCOL_SHIFT | COL_FRAME

# The panel is 512 dots wide. A row is 9 scan lines high at the smallest size.
PANEL_LEFT = 115
PANEL_TOP = 64
WIDE_1 = CHP | PANEL_LEFT
WIDE_2 = WIDE_1 | 1 << CHP_HSZ_SHIFT
WIDE_4 = WIDE_1 | 3 << CHP_HSZ_SHIFT
TALL_1 = CVP | PANEL_TOP
TALL_2 = TALL_1 | 1 << CVP_VSZ_SHIFT
TALL_4 = TALL_1 | 2 << CVP_VSZ_SHIFT

# Where the clock's characters are: the row, and the word within it, both from 0.
CLOCK_ROW = 10
CLOCK_WORD = 6

# Each row is runs of a COL word and a string, and then the size and place of the row after it.
# A row ends the one above it, so rows of spaces make padding of any height.
screen:
        .word   ON_GLASS;               .asciz  "                                "
        .word   WIDE_1, TALL_1 + 3

        .word   ON_GLASS | WHITE;       .asciz  " mn102                 OSD demo "
        .word   WIDE_4, TALL_1 + 12

        .word   ON_GLASS;               .asciz  "        "
        .word   WIDE_4, TALL_1 + 15

        .word   ON_NAVY;                .asciz  "        "
        .word   WIDE_4, TALL_4 + 24

        .word   BIG | RED;              .asciz  " H"
        .word   BIG | ORANGE;           .asciz  "e"
        .word   BIG | YELLOW;           .asciz  "l"
        .word   BIG | GREEN;            .asciz  "l"
        .word   BIG | CYAN;             .asciz  "o"
        .word   BIG | VIOLET;           .asciz  "! "
        .word   WIDE_4, TALL_1 + 60

        .word   ON_NAVY;                .asciz  "        "
        .word   WIDE_2, TALL_2 + 65

        .word   BIG | WHITE;            .asciz  " I am MN102H75K "
        .word   WIDE_4, TALL_1 + 83

        .word   ON_NAVY;                .asciz  "        "
        .word   WIDE_1, TALL_1 + 86

        .word   ON_NAVY | PALE;         .asciz  "  the 16-bit brain of a TV set  "
        .word   WIDE_4, TALL_1 + 95

        .word   ON_NAVY;                .asciz  "        "
        .word   WIDE_2, TALL_2 + 104

        .word   ON_NAVY;                .asciz  "    "
        .word   SUNKEN | GREEN;         .asciz  "00:00:00"
        .word   ON_NAVY;                .asciz  "    "
        .word   WIDE_4, TALL_1 + 122

        .word   ON_NAVY;                .asciz  "        "
        .word   WIDE_4, TALL_1 + 131

        .word   BAR;                    .asciz  "        "
        .word   WIDE_1, TALL_1 + 133

        .word   BAR | WHITE;            .asciz  "   timed by a VSYNC interrupt   "
        .word   WIDE_4, TALL_1 + 142

        .word   BAR;                    .asciz  "        "
        .word   WIDE_1, TALL_1 + 144

        .word   COL;                    .asciz  " "             # colour 0 is invisible
        .word   CHP | 12, CVP | CVP_LAST | 3
