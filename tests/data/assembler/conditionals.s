# Conditional assembly. The tests compare the bytes with GNU's; "given" comes from the command line.
	.irp	model, 1, 2, 3, 4
	.if	\model == 1
	.byte	0x10
	.elseif	\model == given
	.byte	0x30
	.elseif	\model < 4
	.if	0
	this is never read
	.else
	.byte	0x20
	.endif
	.else
	.byte	0x40
	.endif
	.endr

	.ifdef	given; .byte 1; .else; .byte 2; .endif
	.ifdef	later; .byte 3; .endif
	.ifndef	later; .byte 4; .endif
later:	.IFDEF	later; .byte 5; .ENDIF
	.ifeq	given-3; .byte 6; .endif
	.ifne	given; .byte 7; .endif
	.ifgt	0; .byte 8; .endif
	.ifge	0; .byte 9; .endif
	.iflt	-1; .byte 10; .endif
	.ifle	1; .byte 11; .endif
	.ifeqs	"a", "a"; .byte 12; .endif
	.ifnes	"a", "a"; .byte 13; .endif
	.if	. - later > 2 && !0; .byte 14; .endif

	.macro	optional value, mode
	.ifb	\value
	.byte	0
	.else
	.byte	\value
	.endif
	.ifc	\mode,fast
	nop
	.endif
	.ifnc	\mode,fast
	rts
	.endif
	.endm
	optional
	optional 9, fast

	.if	0
skipped:
	.macro	never
	.endm
	.endif
	.ifndef	skipped; .byte 15; .endif
