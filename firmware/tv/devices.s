# Passes the settings on to the tuner, the video and sound processors, and the volume control.

TUNER_ADDRESS = 0x60 << 1
VIDEO_ADDRESS = 0x44 << 1
SOUND_ADDRESS = 0x40 << 1

# The PWM register holds the low time, so the filtered voltage falls as it rises.
SILENT = 0xFF

# The tuner's oscillator runs 45.75 MHz above the picture carrier, in steps of 1/16 MHz.
STEPS_PER_MHZ = 16
CHANNEL_MHZ = 6
TUNER_CONTROL = 0x8E

        variable devices_are_stale
        variable tuned_channel          # 0 for none
        variable is_muted

# The broadcast bands of North America, highest first: the lowest channel, the band switches, and that channel's oscillator in MHz.
BAND_SWITCHES = 1
BAND_MHZ = 2
BAND_SIZE = 4
.macro  band first, switches, mhz
        .byte   \first, \switches
        .word   \mhz
.endm

        .balign 2
bands:  band    14, 0x30, 517
        band    7, 0x90, 221
        band    5, 0xA0, 123
        band    2, 0xA0, 101

update_devices:
        poke    devices_are_stale, 1
        jmp     redraw

serve_devices:
        test    devices_are_stale
        beq     1f
        test    is_on
        beq     1f
        poke    devices_are_stale, 0
        jsr     set_volume
        jsr     choose_caption_service

        mov     VIDEO_ADDRESS,d1
        jsr     begin_registers
        mov     settings + BRIGHTNESS,a0
        mov     INPUT + 1 - BRIGHTNESS,d1
        jsr     i2c_send_bytes
        jsr     i2c_end

        mov     SOUND_ADDRESS,d1
        jsr     begin_registers
        mov     settings + BASS,a0
        mov     BALANCE + 1 - BASS,d1
        jsr     i2c_send_bytes
        mov     (is_muted),d0
        jsr     i2c_send
        jsr     i2c_end

        movbu   (settings + CHANNEL),d0
        mov     (tuned_channel),d1
        cmp     d0,d1
        bne     tune
1:      rts

# d1: a device's address byte. What follows goes to its registers from 0 on.
begin_registers:
        mov     DEVICE_BUS,d0
        jsr     i2c_begin
        sub     d0,d0
        jmp     i2c_send

set_volume:
        mov     SILENT,d1
        test    is_muted
        bne     1f
        movbu   (settings + VOLUME),d0
        add     d0,d0
        add     d0,d0
        sub     d0,d1
1:      mov     d1,(PWM0)
        rts

# d0: the channel.
tune:   push    d2, a1
        mov     d0,(tuned_channel)
        mov     bands - BAND_SIZE,a1
1:      add     BAND_SIZE,a1
        movbu   (a1),d1
        cmp     d1,d0
        blt     1b

        sub     d1,d0
        mov     CHANNEL_MHZ,d2
        mulu    d0,d2
        mov     (BAND_MHZ,a1),d0
        add     d0,d2
        mov     STEPS_PER_MHZ,d0
        mulu    d0,d2

        mov     DEVICE_BUS,d0
        mov     TUNER_ADDRESS,d1
        jsr     i2c_begin
        mov     d2,d0
        .rept   8
        lsr     d0
        .endr
        jsr     i2c_send
        mov     d2,d0
        extxbu  d0
        jsr     i2c_send
        mov     TUNER_CONTROL,d0
        jsr     i2c_send
        movbu   (BAND_SWITCHES,a1),d0
        jsr     i2c_send
        jsr     i2c_end
        pop     a1, d2
        jmp     reset_captions          # what is left on the screen belongs to the old programme
