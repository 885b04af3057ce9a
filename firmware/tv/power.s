# On and standby. In standby only the tick, the remote control and the console wake the chip from HALT.

DISPLAY_OFF_MS = 40                     # the OSD must see a VSYNC between going off and losing its clock

        variable is_on

toggle_power:
        test    standby_timer
        beq     1f
        rts                             # still on its way into standby
1:      test    is_on
        bne     switch_off

switch_on:
        poke    is_on, 1
        pokeb   P2OUT, RELAY
        pokeb   P4OUT, 0
        change_bits PCNT0, PCNT0_VBI0OFF, PCNT0_OSDPOFF | PCNT0_ADC0ON  # OSDPOFF = 1 is on, despite the name

        # The other chips have been without power.
        sub     d0,d0
        mov     d0,(tuned_channel)
        mov     d0,(is_muted)
        jsr     update_devices
        jsr     reset_captions
        jsr     watch_signal
        jsr     show_greeting
        jsr     start_display
        mov     IQ5ICH_IQ5IE,d1

# d1: the new IQ5ICH. It may only be written while interrupts are disabled.
enable_vsync:
        and     ~PSW_IE,psw
        nop
        nop
        pokeb   IQ5ICL, 0
        movb    d1,(IQ5ICH)
        or      PSW_IE,psw
        rts

switch_off:
        sub     d1,d1
        jsr     enable_vsync
        sub     d0,d0
        .irp    word, is_on, menu_is_open, entry_timer, menu_timer, volume_timer, signal_timer, OSD1
        mov     d0,(\word)
        .endr
        poke    PWM0, SILENT
        start_timer standby_timer, DISPLAY_OFF_MS
        test    save_timer
        bne     save_settings           # the mains may go next
        rts

finish_standby:
        change_bits PCNT0, PCNT0_OSDPOFF | PCNT0_ADC0ON, PCNT0_VBI0OFF
        pokeb   P2OUT, 0
        pokeb   P4OUT, STANDBY_LED
        rts
