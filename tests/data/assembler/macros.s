# Macros and repetitions as hand-written sources use them. The tests compare the bytes with GNU's.
	.macro	bit_set16 address bit		# an MN102H instruction, the way GNU users spell it
	.byte	0xF5, 0xD0+\bit, (\address)&0xFF, (\address)>>8
	.endm
	.macro	test_branch, address, bit, to
	.byte	0xF5, 0xC0+\bit
	.word	\address
	.set	distance\@, \to-.-1
	.byte	distance\@
	.endm
	.macro	store value=7, at=0x8000, with=d0
	MOV	\value,\with
	movb	\with,(\at)
	.endm
	.macro	handler name, first:req, rest:vararg
\name\()_start:
	.byte	\first, \rest
on_\name:	store with=d1, value=\first
	.endm
	.macro	countdown n
	.byte	\n
	.if	\n == 0
	.exitm
	.endif
	countdown "(\n-1)"
	.byte	0xEE
	.endm
	.macro	maker name, value
	.macro	\name
	.byte	\value
	.endm
	.endm
	.macro	each statement
	\statement
	.endm
	.macro	halves left, right
	mov	\left,\right,d0
	.endm
	.macro	text words
	.ascii	"\words!\n"
	.endm

top:	BIT_SET16 0x8002 3
	bit_set16 (0x8000 + 4), 1 + 2
	test_branch 0x8002, 1, top
	test_branch 0x8002, 1, below
	store
	store	'A', , D2
	store	-1 0x8004
below:	handler	key, 1, 2, 3
	.long	key_start, on_key
	countdown 3
	maker	made, 0x42
	made
	.purgem	made
	maker	made, 0x43
	Made
	each	"nop; rts"
	halves	(4,a1)
	text	"two words"

count = 0
	.rept	3
	.rept	2
	.byte	count
count = count+1
	.endr
1:	bra	1b
	.endr
	.rept	0
	nonsense
	.endr
	.irp	register, d0, d1 a2
	add	2,\register
	.endr
	.irpc	digit, 135
	.byte	\digit*2
	.endr
	.irp	nothing
	.byte	5\nothing
	.endr
