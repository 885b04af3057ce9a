# What the set remembers: a byte for each setting, kept in the first page of the EEPROM. A page is written in one go, so a
# power cut leaves either the old settings or the new.

EEPROM_ADDRESS = 0x50 << 1
SETTINGS_BYTES = 16                     # the last makes all of them add up to CHECKSUM
CHECKSUM = 0xA5                         # neither an erased nor a cleared page comes to this
SAVE_DELAY_MS = 1000                    # a run of changes wears the EEPROM only once

        variable settings, SETTINGS_BYTES

# A row of the table. The symbol is the setting's number, and the name is what the console calls it.
SETTING_DEFAULT = 0
SETTING_LOWEST = 1
SETTING_HIGHEST = 2
SETTING_NAME = 3
SETTING_SIZE = 16
SETTINGS = 0
.macro  setting symbol, name, default, lowest, highest
\symbol = SETTINGS
SETTINGS = SETTINGS + 1
1:      .byte   \default, \lowest, \highest
        .asciz  "\name"
        .space  SETTING_SIZE - (. - 1b)
.endm

setting_table:
        setting VOLUME, volume, 20, 0, 63
        setting CHANNEL, channel, 3, 2, 69
        setting CAPTION_SERVICE, caption, 1, 0, 4       # off, or CC1 to CC4
        setting CAPTION_BACKGROUND, background, 0, 0, 2 # black, shaded, none
        setting CAPTION_ON_MUTE, on-mute, 0, 0, 1

        # In the order of the video processor's registers.
        setting BRIGHTNESS, brightness, 32, 0, 63
        setting CONTRAST, contrast, 48, 0, 63
        setting COLOR, color, 32, 0, 63
        setting TINT, tint, 32, 0, 63
        setting SHARPNESS, sharpness, 24, 0, 63
        setting INPUT, input, 0, 0, 1                   # the tuner, or the video socket

        # In the order of the sound processor's.
        setting BASS, bass, 32, 0, 63
        setting TREBLE, treble, 32, 0, 63
        setting BALANCE, balance, 32, 0, 63

# d0: a setting. Returns its row in a0 and its value in d1, and keeps d0.
find_setting:
        mov     SETTING_SIZE,d1
        mulu    d0,d1
        mov     setting_table,a0
        add     d1,a0
        push    a0
        mov     settings,a0
        movbu   (d0,a0),d1
        pop     a0
        rts

# d0: a setting. d1: what to add to it. It stops at its ends.
adjust_setting:
        push    d2
        mov     d1,d2
        jsr     find_setting
        add     d2,d1
        pop     d2
        bra     store_setting

# Likewise, but it goes round.
cycle_setting:
        push    d2, d3
        mov     d1,d2
        jsr     find_setting
        add     d2,d1
        movbu   (SETTING_LOWEST,a0),d2
        movbu   (SETTING_HIGHEST,a0),d3
        cmp     d2,d1
        bge     1f
        mov     d3,d1
1:      cmp     d3,d1
        ble     2f
        mov     d2,d1
2:      pop     d3, d2

# d0: a setting. d1: its new value. Returns d0 = 0, with the flags to match, unless that is out of range and so refused.
store_setting:
        push    d2, d3
        mov     d1,d2
        jsr     find_setting
        movbu   (SETTING_LOWEST,a0),d3
        cmp     d3,d2
        blt     2f
        movbu   (SETTING_HIGHEST,a0),d3
        cmp     d3,d2
        bgt     2f
        cmp     d1,d2
        beq     1f
        mov     settings,a0
        movb    d2,(d0,a0)
        jsr     note_new_settings
1:      pop     d3, d2
        sub     d0,d0
        rts
2:      pop     d3, d2
        mov     1,d0
        cmp     0,d0
        rts

restore_defaults:
        push    d2
        mov     SETTINGS - 1,d2
1:      mov     d2,d0
        jsr     find_setting
        movbu   (SETTING_DEFAULT,a0),d1
        mov     settings,a0
        movb    d1,(d2,a0)
        add     -1,d2
        bge     1b
        pop     d2

note_new_settings:
        start_timer save_timer, SAVE_DELAY_MS
        jmp     update_devices

# Falls back on the defaults if the EEPROM is silent, or holds a wrong sum or a value out of range.
load_settings:
        jsr     address_settings
        mov     EEPROM_ADDRESS | I2C_READ,d0
        jsr     i2c_address
        mov     settings,a0
        mov     SETTINGS_BYTES,d1
        jsr     i2c_receive_bytes
        jsr     i2c_end
        bne     restore_defaults
        jsr     sum_settings
        cmp     CHECKSUM,d0
        bne     restore_defaults

        push    d2
        mov     SETTINGS - 1,d2
1:      mov     d2,d0
        jsr     find_setting
        jsr     store_setting
        bne     2f
        add     -1,d2
        bge     1b
2:      mov     d2,d0
        pop     d2
        cmp     0,d0
        bge     restore_defaults
        rts

save_settings:
        stop_timer save_timer
        pokeb   settings + SETTINGS_BYTES - 2, 0        # spare
        movb    d0,(settings + SETTINGS_BYTES - 1)
        jsr     sum_settings
        mov     CHECKSUM,d1
        sub     d0,d1
        movb    d1,(settings + SETTINGS_BYTES - 1)

        jsr     address_settings
        mov     settings,a0
        mov     SETTINGS_BYTES,d1
        jsr     i2c_send_bytes
        jsr     i2c_end
        beq     1f
        start_timer save_timer, SAVE_DELAY_MS           # it may still be busy with the last write
1:      rts

address_settings:
        mov     EEPROM_BUS,d0
        mov     EEPROM_ADDRESS,d1
        jsr     i2c_begin
        sub     d0,d0
        jmp     i2c_send

# Returns the sum of the page's bytes in d0.
sum_settings:
        mov     settings,a0
        sub     d0,d0
1:      movbu   (a0),d1
        add     d1,d0
        add     1,a0
        cmp     settings + SETTINGS_BYTES,a0
        bcsx    1b
        extxbu  d0
        rts
