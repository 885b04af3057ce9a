# Caption decoder 0 slices line 21 of the video on CVBS0 (P31). The handler keeps field 1's last pair that was not padding.
        .include "common.inc"

PADDING = 0x8080

main:   put8    P3MD, P3MD_P3MD1 | P3MD_P3MD3   # the video and the clamp's two pins
        put16   PCNT0, PCNT0_ADC0ON | PCNT0_VBI1OFF
        put16   FCCNT, 0x0008
        put16   FQSEL, 0x1F01
        put16   SCMING, 762             # one line
        put16   HNUM, 22 << HNUM_VBIIRQ_SHIFT

        # The three windows, in samples from HSYNC. The other registers suit NTSC as they come out of reset.
        put16   CRI1S, 112
        put16   CRI1E, 154
        put16   CRI2S, 156
        put16   CRI2E, 284
        put16   DATAS, 296
        put16   DATAE, 750
        enable_group VBI
        enable_interrupts
        rts

on_interrupt:
        put8    VBIICL, 0
        mov     (HVCOND),d0
        btst    HVCOND_HLOCK,d0
        beq     1f
        mov     (FIELD),d0
        btst    FIELD_ODDEVEN,d0
        beq     1f
        mov     (HNUM),d0
        btst    HNUM_SBFLAG,d0
        beq     1f
        mov     (CAPDATA),d0
        cmp     PADDING,d0
        beq     1f
        mov     d0,(pair)
1:      rts

        .bss
pair:   .space  2
