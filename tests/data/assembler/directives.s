# Directives, labels and sections. The tests compare the bytes with GNU's; "linked" comes from the linker.
	.file	"directives.c"
	.section absolute
	.org	0x0A74
rom_routine:

	.text
	.global	_start
	.type	_start,@function
_start:	jsr	rom_routine
	jsr	linked
	mov	(linked),d0
	mov	late,d1
late = 2
early = 4
	mov	early,d1
	.set	early, early+0x100
	mov	early,D1;
	.set	length, last-_start
	mov	length,d2
1$:	nop
	bra	1$
next:	bra	1$
1$:	break
	syscall
	.size	_start,.-_start
	.include "included.inc"
	.incbin	"included.inc", 2, 5
	.fill	2, 3, 0x123456
	.fill	1, 6, -1
	.quad	-2
	.p2align 3,,2
	.p2align 2, 0xF6
	.ascii	"a" "b", "\x141\101\t\\\""
	.byte	'a, '\n', '#, 5!3
	.pushsection .rodata
table:	.long	next, table+1, own, zeroed, small, large
	.popsection
	.data
own:	.word	0x1234
	.previous
	.space	3, 1
	. = .+2
	.org	0x80, 0xAA
last:	mov	table,a0
	.lcomm	small,1
	.local	large
	.comm	large,9,4
	.bss
zeroed:	.zero	3
	.ident	"nobody"
	.end
	not read
