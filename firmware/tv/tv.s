# The firmware of the reference television. `mn102 demo` runs it; so does `mn102 run firmware/tv/tv.s`, if you want to change it.
#
# Interrupt handlers only note what has happened. The main loop does the work, redraws the screen if anything changed, and halts.
#
# A routine takes its arguments in d0, d1 and a0 and may change those three. It keeps every other register, unless it says so.

        .include "mn102.inc"
        .include "macros.inc"

# The stack lies below VRAM, which takes the top of RAM (see screen.s).
STACK_TOP = 0x9100

# The smaller the level, the more urgent. The shutter may only be written during VSYNC, so that comes first.
VSYNC_LEVEL = 1
TICK_LEVEL = 2          # shared with the caption decoder
REMOTE_LEVEL = 3
CONSOLE_LEVEL = 4

RELAY = P2OUT_P2OUT7
STANDBY_LED = P4OUT_P4OUT1

        variable restarts               # by the watchdog, since the mains came on

        .text
reset:  jmp     cold_start
        .org    8
interrupt:
        jmp     on_interrupt

        .include "timers.s"
        .include "i2c.s"
        .include "settings.s"
        .include "devices.s"
        .include "power.s"
        .include "artwork.s"
        .include "screen.s"
        .include "line21.s"
        .include "captions.s"
        .include "caption-memory.s"
        .include "caption-view.s"
        .include "viewing.s"
        .include "menu.s"
        .include "keys.s"
        .include "console.s"

cold_start:
        sub     d3,d3

# d3 is the count of restarts, the one thing that outlives the clearing of RAM.
start:  mov     STACK_TOP,a3

        # The chip wakes up in SLOW mode. Go to NORMAL by way of the step that starts the PLL.
        poke    CPUM, CPUM_NWDEN | CPUM_OSC0
        poke    CPUM, CPUM_NWDEN

        mov     __bss_start,a0
        sub     d0,d0
1:      mov     d0,(a0)
        add     2,a0
        cmp     __bss_end,a0
        bcsx    1b
        mov     d3,(restarts)

        jsr     set_up_pins
        jsr     set_up_i2c
        jsr     set_up_tick
        jsr     set_up_keys
        jsr     set_up_console
        jsr     set_up_line21
        jsr     load_settings
        jsr     set_up_interrupts
        jsr     switch_on
        jsr     greet_console

main_loop:
        jsr     feed_watchdog
        jsr     serve_timers
        jsr     serve_remote
        jsr     serve_console
        jsr     serve_devices
        jsr     serve_captions
        jsr     serve_screen

        # The watchdog cannot be fed during HALT, so it is stopped. The tick ends the sleep within 10 ms.
        poke    CPUM, CPUM_NWDEN | CPUM_HALT
        nop                             # the pipeline is three instructions deep
        nop
        nop
        bra     main_loop

# Clears the watchdog and leaves it running. It bites after some 5 ms.
feed_watchdog:
        poke    CPUM, CPUM_NWDEN
        poke    CPUM, 0
        rts

set_up_pins:
        # Pull up every pin that nothing drives: floating inputs waste power in HALT.
        pokeb   P0PUP, P0PUP_P0PUP4 | P0PUP_P0PUP5 | P0PUP_P0PUP6 | P0PUP_P0PUP7
        pokeb   P1PUP, ~P1PUP_P1PUP5
        pokeb   P2PUP, ~P2PUP_P2PUP7
        pokeb   P3PUP, P3PUP_P3PUP2 | P3PUP_P3PUP4
        pokeb   P4PUP, ~(P4PUP_P4PUP0 | P4PUP_P4PUP1 | P4PUP_P4PUP7)
        pokeb   P5PUP, P5PUP_P5PUP0 | P5PUP_P5PUP2 | P5PUP_P5PUP6 | P5PUP_P5PUP7

        poke    PWM0, SILENT
        pokeb   P0MD, P0MD_P0MD0 | P0MD_P0MD1 | P0MD_P0MD2 | P0MD_P0MD3                 # RMIN, I2C channel 1, the key ladder
        poke    P1MD, 1 << P1MD_P1MD10_SHIFT                                            # PWM0
        pokeb   P3MD, P3MD_P3MD1 | P3MD_P3MD3 | P3MD_P3MD5 | P3MD_P3MD6 | P3MD_P3MD7    # CVBS0, its clamp, R, G, B
        pokeb   P4MD, P4MD_P4MD0 | P4MD_P4MD7                                           # YM, HSYNC
        pokeb   P5MD, P5MD_P5MD1 | P5MD_P5MD4 | P5MD_P5MD5 | P5MD_P5MD6                 # YS, VSYNC, the console
        pokeb   P6MD, P6MD_P6MD0 | P6MD_P6MD1                                           # I2C channel 0

        pokeb   P2DIR, P2DIR_P2DIR7
        pokeb   P4DIR, P4DIR_P4DIR1
        pokeb   P5DIR, P5DIR_P5DIR1 | P5DIR_P5DIR5
        poke    PCNT0, PCNT0_VBI0OFF | PCNT0_VBI1OFF | PCNT0_HCNTOFF
        rts

# Four groups share the level that the first of them holds. VSYNC's own enable follows the power switch.
set_up_interrupts:
        poke    EXTMD, 2 << EXTMD_IQ5TG_SHIFT           # VSYNC's pin is also IRQ5; take its falling edge
        pokeb   IQ4ICH, VSYNC_LEVEL << IQ4ICH_IQ4LV_SHIFT
        pokeb   TM4CBICH, TICK_LEVEL << TM4CBICH_TM4CBLV_SHIFT
        pokeb   TM4CAICH, TM4CAICH_TM4CAIE
        pokeb   VBIICH, VBIICH_VBIIE
        pokeb   TM2UDICH, REMOTE_LEVEL << TM2UDICH_TM2UDLV_SHIFT
        pokeb   RMCICH, RMCICH_RMCIE
        pokeb   ANICH, CONSOLE_LEVEL << ANICH_ANLV_SHIFT
        pokeb   SCT0ICH, SCT0ICH_SCT0IE
        pokeb   SCR0ICH, SCR0ICH_SCR0IE
        or      PSW_IE | PSW_IM,psw
        rts

# Calls a group's handler, after clearing its request.
.macro  dispatch group, handler
        cmp     IAGR_\group,d1
        bne     1f
        movb    d0,(\group\()ICL)
        jsr     \handler
        jmp     end_interrupt
1:
.endm

on_interrupt:
        push    d0, d1, a0
        sub     d0,d0
        mov     (IAGR),d1
        dispatch IQ5, on_vsync
        dispatch TM4CA, on_tick
        dispatch VBI, on_line21
        dispatch RMC, on_remote
        dispatch SCR0, on_console_received
        dispatch SCT0, on_console_sent
        bra     restart                 # the watchdog, or an undefined instruction
end_interrupt:
        pop     a0, d1, d0
        rti

# The watchdog does not reset the chip, so the firmware must put it back in order itself.
restart:
        poke    CPUM, CPUM_NWDEN
        sub     d0,d0
        movb    d0,(WDICR)
        movb    d0,(PIICR)
        mov     (PCNT0),d0
        btst    PCNT0_OSDPOFF,d0
        beq     1f
        poke    OSD1, 0

        # Three cycles a turn, for longer than a field: the display goes off, and the console and the EEPROM finish.
1:      mov     25 * 12000 / 3,d0
2:      add     -1,d0
        bnex    2b
        mov     (restarts),d3
        add     1,d3
        jmp     start

        .bss
        .balign 2
