# The chip's caption decoder 0. It delivers the two bytes of line 21 in every field, and tells whether there is a picture at all.

PAIR_QUEUE_BYTES = 16                   # a power of two
SIGNAL_CHECK_MS = 500

        variable pair_queue, PAIR_QUEUE_BYTES
        variable pairs_in               # offsets; only the handler writes this one
        variable pairs_out
        variable wanted_field           # as FIELD.ODDEVEN shows it
        variable saw_sync               # since the last check
        variable saw_good_pair
        variable has_no_signal

        .balign 2
line21_set_up:
        # Windows count 12 MHz samples from HSYNC.
        .word   FCCNT, 0x0008
        .word   HNUM, 22 << HNUM_VBIIRQ_SHIFT           # interrupt once line 21 has gone by
        .word   CRI1S, 112, CRI1E, 154                  # the first cycles of the run-in give the slice level
        .word   CRI2S, 156, CRI2E, 284                  # the others give the phase
        .word   DATAS, 296, DATAE, 750

        # The separator runs at 4 MHz, which makes a line 254 clocks.
        .word   FQSEL, 31 << FQSEL_VFQDIV_SHIFT | 1 << FQSEL_FQDIV_SHIFT
        .word   HSEP2, 228, HSEP1, 268
        .word   FIELD, 128
        .word   HLOCKLV, 8, HDISTW, 256
        .word   VCNT, 0

        # The clamp looks at one line at a time, and at the back porch once it has locked.
        .word   SCMING, 762, BPPST, 60
        .word   SPLV, 22 << SPLV_BSP_SHIFT | 22 << SPLV_PSP_SHIFT
        .word   CLAMP, 44 << CLAMP_PCLV_SHIFT
        .word   0

set_up_line21:
        push    a1
        mov     line21_set_up,a1
1:      mov     (a1),d0
        cmp     0,d0
        beq     2f
        mov     d0,a0
        mov     (2,a1),d0
        mov     d0,(a0)
        add     4,a1
        bra     1b
2:      pop     a1
        rts

on_line21:
        mov     (HVCOND),d0
        btst    HVCOND_HLOCK,d0
        beq     1f
        mov     d0,(saw_sync)
        mov     (FIELD),d0
        mov     (wanted_field),d1
        xor     d1,d0
        btst    FIELD_ODDEVEN,d0
        bne     1f
        mov     (HNUM),d0
        btst    HNUM_SBFLAG,d0
        beq     1f

        mov     (CAPDATA),d0
        mov     (pairs_in),d1
        mov     pair_queue,a0
        mov     d0,(d1,a0)
        add     2,d1
        and     PAIR_QUEUE_BYTES - 1,d1
        mov     d1,(pairs_in)
1:      rts

serve_captions:
        mov     (pairs_out),d1
        mov     (pairs_in),d0
        cmp     d0,d1
        beq     1f
        mov     pair_queue,a0
        mov     (d1,a0),d0
        add     2,d1
        and     PAIR_QUEUE_BYTES - 1,d1
        mov     d1,(pairs_out)
        jsr     decode_pair
        bra     serve_captions
1:      rts

# Without sync the screen goes blue. Without good data, captions that nothing would ever erase are thrown away.
judge_signal:
        test    saw_good_pair
        bne     1f
        jsr     erase_shown
        jsr     erase_hidden
1:      sub     d1,d1
        test    saw_sync
        bne     2f
        mov     1,d1
2:      mov     (has_no_signal),d0
        cmp     d0,d1
        beq     3f
        mov     d1,(has_no_signal)
        jsr     redraw
        bra     3f

watch_signal:
        poke    has_no_signal, 0
3:      poke    saw_sync, 0
        mov     d0,(saw_good_pair)
        start_timer signal_timer, SIGNAL_CHECK_MS
        rts
