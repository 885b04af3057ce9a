	.global _start
_start:	mov (value),d0
done:	bra done
	.data
value:	.word 0x1234
