# The service console on serial port 0: 19200 baud, 8 bits, no parity. It also answers in standby.

BAUD_DIVIDER = 39                       # 750,000 / 19,200
CLOCK_FROM_TIMER_1 = 3
RECEIVE_BYTES = 64                      # both powers of two
SEND_BYTES = 256
LINE_BYTES = 32

BACKSPACE = 0x08
DELETE = 0x7F

        variable received, RECEIVE_BYTES
        variable received_in            # offsets; the handlers write this one and sending_out
        variable received_out
        variable sending, SEND_BYTES
        variable sending_in
        variable sending_out
        variable is_sending
        variable line, LINE_BYTES
        variable line_length
        variable last_received

# Prints a constant string.
.macro  say text
        string  "\text"
        jsr     print
.endm

# A command's routine gets the rest of the line in a1, and may change a1 and d2.
VERB_NAME = 4
VERB_SIZE = 14
.macro  verb name, routine
1:      .long   \routine
        .asciz  "\name"
        .space  VERB_SIZE - (. - 1b)
.endm

        .balign 2
verbs:  verb    "status", show_status
        verb    "settings", show_settings
        verb    "set", change_setting
        verb    "defaults", restore_defaults
        verb    "power", toggle_power
        verb    "hang", hang
        verb    "help", show_help
verbs_end:

set_up_console:
        poke    SC0CTR, 0
        movb    d0,(TM1MD)
        pokeb   TM1BR, BAUD_DIVIDER - 1
        pokeb   TM1MD, TM1MD_TM1LD
        pokeb   TM1MD, TM1MD_TM1EN
        poke    SC0CTR, SC0CTR_SC0LN | CLOCK_FROM_TIMER_1
        poke    SC0CTR, SC0CTR_SC0LN | CLOCK_FROM_TIMER_1 | SC0CTR_SC0TEN | SC0CTR_SC0REN
        pokeb   SCT0ICL, 0              # a restart may have left a request behind
        rts

greet_console:
        say     "MN102 TV service console\r\n"
prompt: string  "> "
        jmp     print

# When the buffer is full, the new character is lost.
on_console_received:
        movbu   (SC0TRB),d0
        mov     (received_in),d1
        mov     received,a0
        movb    d0,(d1,a0)
        add     1,d1
        and     RECEIVE_BYTES - 1,d1
        mov     (received_out),d0
        cmp     d0,d1
        beq     1f
        mov     d1,(received_in)
1:      rts

on_console_sent:
        mov     (sending_out),d1
        mov     (sending_in),d0
        sub     d1,d0
        mov     d0,(is_sending)
        beq     1f
        mov     sending,a0
        movbu   (d1,a0),d0
        movb    d0,(SC0TRB)
        add     1,d1
        and     SEND_BYTES - 1,d1
        mov     d1,(sending_out)
1:      rts

# d0: a character. It waits if the buffer is full. Keeps a0.
print_character:
        push    a0
        mov     (sending_in),d1
        mov     sending,a0
        movb    d0,(d1,a0)
        add     1,d1
        and     SEND_BYTES - 1,d1
1:      jsr     feed_watchdog
        mov     (sending_out),d0
        cmp     d0,d1
        beq     1b

        and     ~PSW_IE,psw
        nop
        nop
        mov     d1,(sending_in)
        test    is_sending
        bne     2f
        jsr     on_console_sent
2:      or      PSW_IE,psw
        pop     a0
        rts

print_newline:
        string  "\r\n"

# a0: a string.
print:  movbu   (a0),d0
        cmp     0,d0
        beq     1f
        jsr     print_character
        add     1,a0
        bra     print
1:      rts

# d0: an unsigned word.
print_number:
        jsr     split_digit
        push    d1
        cmp     0,d0
        beq     1f
        jsr     print_number
1:      pop     d0
        jmp     print_character

# a0: a name. d0: its value.
print_value:
        push    d0
        jsr     print
        mov     ' ',d0
        jsr     print_character
        pop     d0
        jsr     print_number
        bra     print_newline

serve_console:
        mov     (received_out),d1
        mov     (received_in),d0
        cmp     d0,d1
        beq     1f
        mov     received,a0
        movbu   (d1,a0),d0
        add     1,d1
        and     RECEIVE_BYTES - 1,d1
        mov     d1,(received_out)
        jsr     edit_line
        bra     serve_console
1:      rts

# d0: what was typed. A line ends with CR, LF or both.
edit_line:
        mov     (last_received),d1
        mov     d0,(last_received)
        cmp     '\r',d0
        beq     run_line
        cmp     '\n',d0
        bne     1f
        cmp     '\r',d1
        bne     run_line
        rts

1:      mov     (line_length),d1
        cmp     BACKSPACE,d0
        beq     2f
        cmp     DELETE,d0
        beq     2f
        cmp     ' ',d0
        blt     3f
        cmp     LINE_BYTES - 1,d1
        beq     3f
        mov     line,a0
        movb    d0,(d1,a0)
        add     1,d1
        mov     d1,(line_length)
        jmp     print_character

2:      add     -1,d1
        blt     3f
        mov     d1,(line_length)
        say     "\b \b"
3:      rts

run_line:
        push    d2, a1, a2
        jsr     print_newline
        mov     line,a1
        mov     (line_length),d1
        sub     d0,d0
        movb    d0,(d1,a1)
        mov     d0,(line_length)
        jsr     skip_spaces
        cmp     0,d0
        beq     3f

        mov     verbs,a2
1:      mov     a2,a0
        add     VERB_NAME,a0
        jsr     take_word
        beq     2f
        add     VERB_SIZE,a2
        cmp     verbs_end,a2
        bcsx    1b
        say     "unknown command; try help\r\n"
        bra     3f
2:      mov     (a2),a0
        jsr     (a0)
3:      pop     a2, a1, d2
        jmp     prompt

# If the line at a1 goes on with the word at a0, moves a1 to the next word and returns with the zero flag set.
take_word:
        push    a1
1:      movbu   (a0),d0
        movbu   (a1),d1
        cmp     0,d0
        beq     2f
        add     1,a0
        add     1,a1
        cmp     d0,d1
        beq     1b
        bra     3f
2:      and     ~' ' & 0xFF,d1          # a space, or the end
        bne     3f
        add     4,a3
        jsr     skip_spaces
        sub     d0,d0
        rts
3:      pop     a1
        or      1,d0
        rts

# Moves a1 on, and returns the character there in d0.
skip_spaces:
        movbu   (a1),d0
        cmp     ' ',d0
        bne     1f
        add     1,a1
        bra     skip_spaces
1:      rts

show_help:
        string  "status, settings, set NAME VALUE, defaults, power, hang\r\n"
        jmp     print

.macro  report name, word
        string  "\name"
        mov     (\word),d0
        jsr     print_value
.endm

show_status:
        report  "on", is_on
        report  "muted", is_muted
        report  "no-signal", has_no_signal
        report  "parity-errors", parity_errors
        report  "i2c-failures", i2c_failures
        report  "restarts", restarts
        rts

show_settings:
        sub     d2,d2
1:      mov     d2,d0
        jsr     find_setting
        add     SETTING_NAME,a0
        mov     d1,d0
        jsr     print_value
        add     1,d2
        cmp     SETTINGS,d2
        blt     1b
        rts

change_setting:
        mov     SETTINGS,d2
1:      add     -1,d2
        blt     3f
        mov     d2,d0
        jsr     find_setting
        add     SETTING_NAME,a0
        jsr     take_word
        bne     1b

        jsr     take_number
        mov     d2,d0
        jsr     store_setting
        bne     2f
        string  "ok\r\n"
        jmp     print
2:      string  "bad value\r\n"
        jmp     print
3:      string  "unknown setting; try settings\r\n"
        jmp     print

# Returns in d1 the number that makes up the rest of the line at a1. Anything else, or anything over 99, gives a value that no
# setting takes.
take_number:
        push    d2
        mov     -1,d1
        movbu   (a1),d0
        cmp     0,d0
        beq     3f
        sub     d1,d1
1:      movbu   (a1),d0
        add     -'0',d0
        cmp     9,d0
        bhi     2f
        mov     10,d2
        mulu    d2,d1
        add     d0,d1
        add     1,a1
        cmp     99,d1
        ble     1b
2:      jsr     skip_spaces
        cmp     0,d0
        beq     3f
        mov     -1,d1
3:      pop     d2
        rts

# Stops feeding the watchdog, to show that it works.
hang:   bra     hang
