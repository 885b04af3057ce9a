# A tick every 10 ms from timer 4, and the software timers that count it. It does not depend on the set's sync, so it also
# runs in standby.

TICK_MS = 10
TIMER_COUNTS_PER_MS = 6000
TIMER_ON_BOSC_4 = 3

        variable ticks_raised           # only the handler writes this, and only the main loop the next
        variable ticks_served

.macro  start_timer timer, ms
        poke    \timer, \ms / TICK_MS
.endm

.macro  stop_timer timer
        poke    \timer, 0
.endm

# A timer is a word of ticks left, 0 while it is stopped, and a routine that is called when it runs out.
.macro  timer name, expired
        variable \name
        .long   \expired
.endm

        .balign 2
timer_routines:
        timer   release_timer, release_key
        timer   repeat_timer, do_nothing
        timer   banner_timer, hide_banner
        timer   volume_timer, redraw
        timer   entry_timer, finish_entry
        timer   menu_timer, close_menu
        timer   signal_timer, judge_signal
        timer   save_timer, save_settings
        timer   standby_timer, finish_standby
        timer   flash_timer, turn_flash
TIMERS = 10

set_up_tick:
        poke    TM4MD, TM4MD_TM4LP | TIMER_ON_BOSC_4
        poke    TM4CA, TICK_MS * TIMER_COUNTS_PER_MS - 1
        poke    TM4MD, TM4MD_TM4LP | TIMER_ON_BOSC_4 | TM4MD_TM4NLD
        poke    TM4MD, TM4MD_TM4LP | TIMER_ON_BOSC_4 | TM4MD_TM4NLD | TM4MD_TM4EN
        rts

on_tick:
        increment ticks_raised
do_nothing:
        rts

serve_timers:
        mov     (ticks_served),d0
        mov     (ticks_raised),d1
        cmp     d0,d1
        beq     do_nothing
        increment ticks_served

        push    a1, a2
        mov     release_timer,a1
        mov     timer_routines,a2
1:      mov     (a1),d0
        add     -1,d0
        bcc     2f                      # it was stopped
        mov     d0,(a1)
        bne     2f
        mov     (a2),a0
        jsr     (a0)
2:      add     2,a1
        add     4,a2
        cmp     release_timer + 2 * TIMERS,a1
        bcsx    1b
        pop     a2, a1
        jsr     scan_front_keys
        bra     serve_timers
