# The remote control and the keys on the front, and what each key does.

# A Panasonic TV frame is 02 20 80 00, the key, and the XOR of the last three.
FRAME_BYTES = 6
FRAME_VENDOR = 0x2002
FRAME_DEVICE = 0x0080

KEY_INPUT = 0x05
KEY_1 = 0x10
KEY_VOLUME_UP = 0x20
KEY_VOLUME_DOWN = 0x21
KEY_MUTE = 0x32
KEY_CHANNEL_UP = 0x34
KEY_CHANNEL_DOWN = 0x35
KEY_LAST = 0x37
KEY_INFO = 0x39
KEY_POWER = 0x3D
KEY_OK = 0x49
KEY_UP = 0x4A
KEY_DOWN = 0x4B
KEY_LEFT = 0x4E
KEY_RIGHT = 0x4F
KEY_MENU = 0x52
KEY_CC = 0x9D
KEY_RETURN = 0xD4
NO_KEY = 0

RELEASE_MS = 170                        # a held key sends a frame about every 130 ms
REPEAT_DELAY_MS = 400
FRONT_REPEAT_TICKS = 10

IR_HALF_UNIT = 0x50                     # 216 us, in which the leader is 4 * 6
IR_LEADER = 6
LADDER_CONVERSION = 2 << ANCTR_ANCK_SHIFT       # channel 0, once, in 4 us

        variable ir_frame, FRAME_BYTES
        variable ir_bytes
        variable remote_key             # from the handler to the main loop
        variable held_key
        variable front_reading          # the key that the last scan saw
        variable front_ticks            # for how long it has been steady

# The keys on the ladder, each after the highest reading that means it: half way to the next key's voltage.
ladder: .byte   18, KEY_POWER, 54, KEY_MENU, 91, KEY_CHANNEL_UP, 127, KEY_CHANNEL_DOWN, 164, KEY_VOLUME_UP, 219, KEY_VOLUME_DOWN
        .byte   255, NO_KEY

# A key's routine gets its code in d0. A table ends with NO_KEY.
KEY_REPEATS = 1
KEY_ROUTINE = 2
KEY_SIZE = 6
REPEATS = 1
.macro  key code, routine, repeats=0
        .byte   \code, \repeats
        .long   \routine
.endm

        .balign 2
viewing_keys:
        key     KEY_VOLUME_UP, volume_up, REPEATS
        key     KEY_VOLUME_DOWN, volume_down, REPEATS
        key     KEY_CHANNEL_UP, channel_up, REPEATS
        key     KEY_CHANNEL_DOWN, channel_down, REPEATS
        .irp    digit, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9
        key     KEY_1 + \digit, enter_digit
        .endr
        key     KEY_OK, confirm_entry
        key     KEY_RETURN, hide_banner
        key     KEY_LAST, recall_channel
        key     KEY_INFO, toggle_banner
        key     KEY_INPUT, next_input
        key     KEY_CC, next_caption_service
        key     KEY_MUTE, toggle_mute
        key     KEY_MENU, open_menu
standby_keys:
        key     KEY_POWER, toggle_power
        key     NO_KEY, do_nothing

# The front has no arrows, so channel and volume stand in for them.
menu_keys:
        key     KEY_UP, menu_up, REPEATS
        key     KEY_DOWN, menu_down, REPEATS
        key     KEY_LEFT, menu_left, REPEATS
        key     KEY_RIGHT, menu_right, REPEATS
        key     KEY_CHANNEL_UP, menu_up, REPEATS
        key     KEY_CHANNEL_DOWN, menu_down, REPEATS
        key     KEY_VOLUME_DOWN, menu_left, REPEATS
        key     KEY_VOLUME_UP, menu_right, REPEATS
        key     KEY_OK, menu_ok
        key     KEY_RETURN, menu_back
        key     KEY_MENU, close_menu
        key     KEY_MUTE, toggle_mute
        key     KEY_POWER, toggle_power
        key     NO_KEY, do_nothing

set_up_keys:
        poke    RMTC, IR_HALF_UNIT
        poke    RMLD, IR_LEADER
        poke    RMIS, 0
        poke    RMIR, RMIR_FILTRE | RMIR_POLSEL | RMIR_LEADERE | RMIR_DAT8E     # the receiver's output falls with each burst
        poke    ir_bytes, FRAME_BYTES   # nothing counts before a leader
start_conversion:
        poke    ANCTR, LADDER_CONVERSION
        poke    ANCTR, LADDER_CONVERSION | ANCTR_ANEN
        rts

on_remote:
        mov     (RMIS),d1
        poke    RMIS, 0
        btst    RMIS_DOMESD,d1
        beq     1f
        mov     d0,(ir_bytes)
        rts

1:      btst    RMIS_DAT8D,d1
        beq     2f
        mov     (ir_bytes),d1
        cmp     FRAME_BYTES,d1
        beq     2f
        mov     (RMTR),d0
        mov     ir_frame,a0
        movb    d0,(d1,a0)
        add     1,d1
        mov     d1,(ir_bytes)
        cmp     FRAME_BYTES,d1
        bne     2f

        mov     (a0),d1
        cmp     FRAME_VENDOR,d1
        bne     2f
        mov     (2,a0),d1
        cmp     FRAME_DEVICE,d1
        bne     2f
        xor     d1,d0
        movbu   (4,a0),d1
        cmp     d0,d1
        bne     2f
        mov     d1,(remote_key)
2:      rts

serve_remote:
        test    remote_key
        beq     1f
        sub     d1,d1
        mov     d1,(remote_key)
        bra     key_is_down
1:      rts

# A key counts once two scans in a row have seen it: on its way, the voltage passes those of other keys.
scan_front_keys:
        mov     (AN0BUF),d1
        jsr     start_conversion
        mov     ladder - 2,a0
1:      add     2,a0
        movbu   (a0),d0
        cmp     d0,d1
        bgt     1b
        movbu   (1,a0),d0

        mov     (front_reading),d1
        cmp     d0,d1
        beq     2f
        mov     d0,(front_reading)
        poke    front_ticks, 0
        mov     (held_key),d0
        cmp     d0,d1
        beq     release_key
        rts

2:      cmp     NO_KEY,d0
        beq     4f
        mov     (front_ticks),d1
        add     -1,d1
        blt     3f
        mov     d1,(front_ticks)
        rts
3:      mov     FRONT_REPEAT_TICKS - 1,d1
        mov     d1,(front_ticks)
        bra     key_is_down
4:      rts

release_key:
        poke    held_key, NO_KEY
        rts

# d0: a key, which is reported again and again while it is held.
key_is_down:
        push    d2
        mov     d0,d2
        start_timer release_timer, RELEASE_MS
        jsr     find_key
        mov     (held_key),d0
        cmp     d0,d2
        beq     1f
        mov     d2,(held_key)
        start_timer repeat_timer, REPEAT_DELAY_MS
        bra     2f

1:      test    repeat_timer
        bne     3f
        movbu   (KEY_REPEATS,a0),d0
        cmp     0,d0
        beq     3f
2:      mov     d2,d0
        mov     (KEY_ROUTINE,a0),a0
        jsr     (a0)
3:      pop     d2
        rts

# d2: a key. Returns in a0 its entry in the table that applies now.
find_key:
        mov     standby_keys,a0
        test    is_on
        beq     2f
        mov     viewing_keys,a0
        test    menu_is_open
        beq     2f
        mov     menu_keys,a0
        bra     2f
1:      add     KEY_SIZE,a0
2:      movbu   (a0),d0
        cmp     d0,d2
        beq     3f
        cmp     NO_KEY,d0
        bne     1b
3:      rts
