# Every base form with the operand values at which its size changes, then branches at the edges of their reach,
# then expressions and data. gnu.bin is what GNU as and ld make of it.
	.text
start:
	mov d1,d2
	mov d3,d1
	mov d3,d1
	mov d2,a3
	mov d3,a3
	mov d2,a2
	mov a3,d2
	mov a1,d0
	mov a3,d2
	mov a2,a3
	mov a3,a1
	mov a2,a0
	mov psw,d3
	mov psw,d0
	mov psw,d1
	mov d1,psw
	mov d3,psw
	mov d1,psw
	mov mdr,d0
	mov mdr,d2
	mov mdr,d3
	mov d3,mdr
	mov d2,mdr
	mov d1,mdr
	mov 0,d1
	mov 1,d0
	mov -1,d1
	mov 127,d1
	mov 128,d3
	mov -128,d3
	mov -129,d2
	mov 255,d1
	mov 256,d0
	mov 0x7fff,d2
	mov 0x8000,d0
	mov -0x8000,d1
	mov -0x8001,d3
	mov 0xffff,d2
	mov 0x10000,d3
	mov 0x7fffff,d0
	mov 0xffffff,d0
	mov -0x800000,d0
	mov start,d0
	mov later,d3
	mov LATE,d2
	mov 0,a2
	mov 1,a2
	mov -1,a1
	mov 127,a0
	mov 128,a1
	mov -128,a0
	mov -129,a1
	mov 255,a0
	mov 256,a1
	mov 0x7fff,a2
	mov 0x8000,a1
	mov -0x8000,a3
	mov -0x8001,a0
	mov 0xffff,a2
	mov 0x10000,a2
	mov 0x7fffff,a1
	mov 0xffffff,a2
	mov -0x800000,a2
	mov start,a1
	mov later,a3
	mov LATE,a2
	mov (a1),d0
	mov (a1),d1
	mov (a3),d2
	mov (0,a1),d0
	mov (1,a1),d2
	mov (-1,a0),d1
	mov (127,a0),d0
	mov (128,a3),d2
	mov (-128,a1),d2
	mov (-129,a1),d3
	mov (255,a1),d1
	mov (256,a2),d1
	mov (0x7fff,a3),d3
	mov (0x8000,a3),d2
	mov (-0x8000,a2),d2
	mov (-0x8001,a1),d3
	mov (0xffff,a2),d2
	mov (0x10000,a3),d2
	mov (0x7fffff,a0),d1
	mov (0xffffff,a3),d1
	mov (-0x800000,a2),d1
	mov (start,a1),d0
	mov (later,a1),d2
	mov (LATE,a3),d2
	mov (d2,a2),d0
	mov (d2,a0),d0
	mov (d3,a1),d2
	mov (0),d3
	mov (1),d0
	mov (-1),d3
	mov (127),d3
	mov (128),d1
	mov (-128),d0
	mov (-129),d1
	mov (255),d0
	mov (256),d2
	mov (0x7fff),d2
	mov (0x8000),d2
	mov (-0x8000),d3
	mov (-0x8001),d3
	mov (0xffff),d3
	mov (0x10000),d1
	mov (0x7fffff),d3
	mov (0xffffff),d1
	mov (-0x800000),d2
	mov (start),d1
	mov (later),d2
	mov (LATE),d3
	mov d2,(a3)
	mov d1,(a0)
	mov d0,(a3)
	mov d1,(0,a3)
	mov d2,(1,a3)
	mov d3,(-1,a3)
	mov d3,(127,a2)
	mov d1,(128,a3)
	mov d3,(-128,a0)
	mov d1,(-129,a0)
	mov d1,(255,a0)
	mov d2,(256,a2)
	mov d0,(0x7fff,a1)
	mov d2,(0x8000,a3)
	mov d1,(-0x8000,a0)
	mov d0,(-0x8001,a2)
	mov d3,(0xffff,a1)
	mov d0,(0x10000,a3)
	mov d2,(0x7fffff,a3)
	mov d0,(0xffffff,a3)
	mov d2,(-0x800000,a2)
	mov d2,(start,a2)
	mov d0,(later,a0)
	mov d3,(LATE,a2)
	mov d3,(d1,a3)
	mov d3,(d0,a0)
	mov d1,(d3,a3)
	mov d2,(0)
	mov d0,(1)
	mov d3,(-1)
	mov d2,(127)
	mov d3,(128)
	mov d3,(-128)
	mov d2,(-129)
	mov d1,(255)
	mov d1,(256)
	mov d0,(0x7fff)
	mov d0,(0x8000)
	mov d0,(-0x8000)
	mov d1,(-0x8001)
	mov d2,(0xffff)
	mov d1,(0x10000)
	mov d0,(0x7fffff)
	mov d3,(0xffffff)
	mov d2,(-0x800000)
	mov d3,(start)
	mov d1,(later)
	mov d0,(LATE)
	mov (0,a2),a2
	mov (1,a0),a2
	mov (-1,a2),a2
	mov (127,a3),a3
	mov (128,a1),a3
	mov (-128,a2),a0
	mov (-129,a0),a0
	mov (255,a0),a0
	mov (256,a0),a2
	mov (0x7fff,a1),a0
	mov (0x8000,a2),a0
	mov (-0x8000,a1),a1
	mov (-0x8001,a3),a1
	mov (0xffff,a2),a0
	mov (0x10000,a3),a3
	mov (0x7fffff,a0),a3
	mov (0xffffff,a3),a3
	mov (-0x800000,a3),a0
	mov (start,a1),a1
	mov (later,a0),a0
	mov (LATE,a2),a3
	mov (d1,a1),a1
	mov (d0,a2),a2
	mov (d1,a2),a0
	mov (0),a2
	mov (1),a0
	mov (-1),a1
	mov (127),a1
	mov (128),a2
	mov (-128),a0
	mov (-129),a3
	mov (255),a0
	mov (256),a2
	mov (0x7fff),a3
	mov (0x8000),a0
	mov (-0x8000),a0
	mov (-0x8001),a3
	mov (0xffff),a0
	mov (0x10000),a0
	mov (0x7fffff),a2
	mov (0xffffff),a2
	mov (-0x800000),a3
	mov (start),a3
	mov (later),a3
	mov (LATE),a0
	mov a3,(0,a1)
	mov a0,(1,a0)
	mov a0,(-1,a0)
	mov a3,(127,a1)
	mov a3,(128,a1)
	mov a3,(-128,a2)
	mov a2,(-129,a1)
	mov a1,(255,a3)
	mov a2,(256,a3)
	mov a0,(0x7fff,a2)
	mov a3,(0x8000,a0)
	mov a0,(-0x8000,a3)
	mov a3,(-0x8001,a1)
	mov a3,(0xffff,a2)
	mov a2,(0x10000,a3)
	mov a1,(0x7fffff,a0)
	mov a3,(0xffffff,a0)
	mov a3,(-0x800000,a1)
	mov a1,(start,a0)
	mov a3,(later,a0)
	mov a0,(LATE,a1)
	mov a0,(d1,a0)
	mov a0,(d2,a1)
	mov a2,(d2,a3)
	mov a1,(0)
	mov a3,(1)
	mov a0,(-1)
	mov a0,(127)
	mov a2,(128)
	mov a1,(-128)
	mov a2,(-129)
	mov a2,(255)
	mov a3,(256)
	mov a0,(0x7fff)
	mov a2,(0x8000)
	mov a3,(-0x8000)
	mov a2,(-0x8001)
	mov a1,(0xffff)
	mov a0,(0x10000)
	mov a0,(0x7fffff)
	mov a2,(0xffffff)
	mov a1,(-0x800000)
	mov a2,(start)
	mov a1,(later)
	mov a0,(LATE)
	movx (0,a2),d3
	movx (1,a2),d0
	movx (-1,a0),d2
	movx (127,a0),d0
	movx (128,a3),d0
	movx (-128,a0),d3
	movx (-129,a1),d0
	movx (255,a2),d0
	movx (256,a0),d3
	movx (0x7fff,a3),d2
	movx (0x8000,a0),d0
	movx (-0x8000,a3),d0
	movx (-0x8001,a2),d1
	movx (0xffff,a1),d1
	movx (0x10000,a0),d2
	movx (0x7fffff,a1),d1
	movx (0xffffff,a3),d2
	movx (-0x800000,a3),d3
	movx (start,a3),d3
	movx (later,a1),d1
	movx (LATE,a1),d1
	movx d3,(0,a3)
	movx d3,(1,a2)
	movx d1,(-1,a2)
	movx d2,(127,a1)
	movx d2,(128,a2)
	movx d0,(-128,a2)
	movx d3,(-129,a2)
	movx d3,(255,a0)
	movx d3,(256,a2)
	movx d2,(0x7fff,a3)
	movx d0,(0x8000,a1)
	movx d3,(-0x8000,a2)
	movx d1,(-0x8001,a2)
	movx d2,(0xffff,a0)
	movx d1,(0x10000,a2)
	movx d3,(0x7fffff,a2)
	movx d3,(0xffffff,a3)
	movx d3,(-0x800000,a0)
	movx d0,(start,a0)
	movx d1,(later,a3)
	movx d0,(LATE,a1)
	movb (0,a2),d2
	movb (1,a2),d0
	movb (-1,a3),d2
	movb (127,a0),d1
	movb (128,a1),d0
	movb (-128,a3),d3
	movb (-129,a2),d1
	movb (255,a3),d0
	movb (256,a2),d0
	movb (0x7fff,a2),d0
	movb (0x8000,a0),d2
	movb (-0x8000,a0),d1
	movb (-0x8001,a0),d3
	movb (0xffff,a0),d1
	movb (0x10000,a0),d1
	movb (0x7fffff,a1),d3
	movb (0xffffff,a2),d1
	movb (-0x800000,a3),d0
	movb (start,a0),d1
	movb (later,a2),d2
	movb (LATE,a2),d0
	movb (d0,a1),d3
	movb (d0,a0),d2
	movb (d3,a0),d1
	movb (0),d0
	movb (1),d0
	movb (-1),d2
	movb (127),d0
	movb (128),d2
	movb (-128),d1
	movb (-129),d0
	movb (255),d3
	movb (256),d1
	movb (0x7fff),d1
	movb (0x8000),d3
	movb (-0x8000),d3
	movb (-0x8001),d2
	movb (0xffff),d0
	movb (0x10000),d1
	movb (0x7fffff),d2
	movb (0xffffff),d1
	movb (-0x800000),d1
	movb (start),d0
	movb (later),d3
	movb (LATE),d2
	movb d3,(a3)
	movb d3,(a2)
	movb d0,(a0)
	movb d1,(0,a3)
	movb d3,(1,a3)
	movb d1,(-1,a1)
	movb d1,(127,a3)
	movb d2,(128,a2)
	movb d0,(-128,a1)
	movb d1,(-129,a0)
	movb d0,(255,a1)
	movb d2,(256,a2)
	movb d3,(0x7fff,a0)
	movb d1,(0x8000,a2)
	movb d0,(-0x8000,a1)
	movb d0,(-0x8001,a2)
	movb d1,(0xffff,a1)
	movb d0,(0x10000,a1)
	movb d0,(0x7fffff,a2)
	movb d0,(0xffffff,a3)
	movb d1,(-0x800000,a0)
	movb d3,(start,a2)
	movb d0,(later,a3)
	movb d2,(LATE,a3)
	movb d3,(d1,a2)
	movb d1,(d0,a1)
	movb d3,(d0,a1)
	movb d3,(0)
	movb d0,(1)
	movb d1,(-1)
	movb d3,(127)
	movb d2,(128)
	movb d1,(-128)
	movb d3,(-129)
	movb d3,(255)
	movb d2,(256)
	movb d1,(0x7fff)
	movb d3,(0x8000)
	movb d0,(-0x8000)
	movb d3,(-0x8001)
	movb d1,(0xffff)
	movb d2,(0x10000)
	movb d1,(0x7fffff)
	movb d2,(0xffffff)
	movb d2,(-0x800000)
	movb d2,(start)
	movb d0,(later)
	movb d3,(LATE)
	movbu (a1),d1
	movbu (a3),d3
	movbu (a2),d1
	movbu (0,a3),d0
	movbu (1,a2),d3
	movbu (-1,a2),d3
	movbu (127,a2),d1
	movbu (128,a3),d1
	movbu (-128,a1),d3
	movbu (-129,a2),d2
	movbu (255,a3),d2
	movbu (256,a3),d2
	movbu (0x7fff,a0),d2
	movbu (0x8000,a3),d3
	movbu (-0x8000,a1),d0
	movbu (-0x8001,a2),d0
	movbu (0xffff,a0),d2
	movbu (0x10000,a0),d0
	movbu (0x7fffff,a1),d3
	movbu (0xffffff,a2),d0
	movbu (-0x800000,a0),d1
	movbu (start,a2),d0
	movbu (later,a2),d2
	movbu (LATE,a0),d1
	movbu (d1,a2),d3
	movbu (d3,a1),d2
	movbu (d0,a2),d1
	movbu (0),d0
	movbu (1),d2
	movbu (-1),d1
	movbu (127),d2
	movbu (128),d2
	movbu (-128),d1
	movbu (-129),d0
	movbu (255),d2
	movbu (256),d3
	movbu (0x7fff),d1
	movbu (0x8000),d3
	movbu (-0x8000),d1
	movbu (-0x8001),d2
	movbu (0xffff),d2
	movbu (0x10000),d2
	movbu (0x7fffff),d1
	movbu (0xffffff),d2
	movbu (-0x800000),d1
	movbu (start),d0
	movbu (later),d3
	movbu (LATE),d1
	ext d1
	ext d3
	ext d3
	extx d3
	extx d2
	extx d1
	extxu d0
	extxu d2
	extxu d3
	extxb d2
	extxb d1
	extxb d0
	extxbu d1
	extxbu d2
	extxbu d2
	add d3,d0
	add d3,d1
	add d2,d1
	add d1,a0
	add d1,a0
	add d3,a0
	add a0,d3
	add a2,d3
	add a0,d1
	add a2,a3
	add a3,a1
	add a3,a2
	add 0,d0
	add 1,d2
	add -1,d2
	add 127,d1
	add 128,d1
	add -128,d2
	add -129,d3
	add 255,d1
	add 256,d3
	add 0x7fff,d0
	add 0x8000,d0
	add -0x8000,d1
	add -0x8001,d2
	add 0xffff,d0
	add 0x10000,d0
	add 0x7fffff,d1
	add 0xffffff,d3
	add -0x800000,d0
	add start,d3
	add later,d0
	add LATE,d2
	add 0,a1
	add 1,a0
	add -1,a3
	add 127,a3
	add 128,a2
	add -128,a3
	add -129,a0
	add 255,a1
	add 256,a2
	add 0x7fff,a0
	add 0x8000,a0
	add -0x8000,a0
	add -0x8001,a1
	add 0xffff,a3
	add 0x10000,a1
	add 0x7fffff,a3
	add 0xffffff,a1
	add -0x800000,a2
	add start,a2
	add later,a1
	add LATE,a3
	sub d3,d1
	sub d3,d0
	sub d1,d0
	sub d1,a2
	sub d3,a1
	sub d3,a1
	sub a1,d0
	sub a2,d2
	sub a0,d0
	sub a1,a3
	sub a1,a3
	sub a3,a2
	sub 0,d2
	sub 1,d0
	sub -1,d1
	sub 127,d0
	sub 128,d2
	sub -128,d0
	sub -129,d0
	sub 255,d3
	sub 256,d3
	sub 0x7fff,d0
	sub -0x8000,d0
	sub -0x8001,d2
	sub 0x10000,d3
	sub 0x7fffff,d1
	sub 0xffffff,d3
	sub -0x800000,d3
	sub start,d2
	sub later,d2
	sub LATE,d1
	sub 0,a2
	sub 1,a2
	sub -1,a3
	sub 127,a2
	sub 128,a3
	sub -128,a2
	sub -129,a0
	sub 255,a0
	sub 256,a2
	sub 0x7fff,a2
	sub -0x8000,a3
	sub -0x8001,a1
	sub 0x10000,a1
	sub 0x7fffff,a1
	sub 0xffffff,a2
	sub -0x800000,a3
	sub start,a3
	sub later,a3
	sub LATE,a3
	cmp d2,d3
	cmp d0,d3
	cmp d3,d2
	cmp d1,a2
	cmp d0,a2
	cmp d3,a2
	cmp a3,d3
	cmp a1,d1
	cmp a3,d1
	cmp a2,a3
	cmp a1,a3
	cmp a0,a1
	cmp 0,d2
	cmp 1,d0
	cmp -1,d1
	cmp 127,d3
	cmp 128,d0
	cmp -128,d3
	cmp -129,d2
	cmp 255,d2
	cmp 256,d2
	cmp 0x7fff,d0
	cmp 0x8000,d1
	cmp -0x8000,d2
	cmp -0x8001,d1
	cmp 0xffff,d0
	cmp 0x10000,d0
	cmp 0x7fffff,d0
	cmp 0xffffff,d3
	cmp -0x800000,d1
	cmp start,d1
	cmp later,d1
	cmp LATE,d3
	cmp 0,a3
	cmp 1,a3
	cmp -1,a0
	cmp 127,a2
	cmp 128,a3
	cmp -128,a1
	cmp -129,a3
	cmp 255,a0
	cmp 256,a1
	cmp 0x7fff,a3
	cmp 0x8000,a3
	cmp -0x8000,a3
	cmp -0x8001,a0
	cmp 0xffff,a3
	cmp 0x10000,a1
	cmp 0x7fffff,a0
	cmp 0xffffff,a3
	cmp -0x800000,a1
	cmp start,a2
	cmp later,a0
	cmp LATE,a2
	addc d2,d1
	addc d3,d0
	addc d1,d0
	subc d2,d3
	subc d3,d1
	subc d1,d3
	addnf 0,a2
	addnf 1,a2
	addnf -1,a0
	addnf 127,a1
	addnf -128,a2
	mul d0,d2
	mul d0,d1
	mul d3,d0
	mulu d2,d0
	mulu d3,d0
	mulu d1,d0
	divu d3,d1
	divu d3,d0
	divu d1,d3
	and d3,d2
	and d3,d1
	and d2,d1
	and 0,d0
	and 1,d2
	and -1,d2
	and 127,d0
	and 128,d2
	and -128,d3
	and -129,d1
	and 255,d3
	and 256,d2
	and 0x7fff,d3
	and 0x8000,d3
	and -0x8000,d3
	and 0xffff,d0
	and LATE,d0
	and 0,psw
	and 1,psw
	and -1,psw
	and 127,psw
	and 128,psw
	and -128,psw
	and -129,psw
	and 255,psw
	and 256,psw
	and 0x7fff,psw
	and 0x8000,psw
	and -0x8000,psw
	and 0xffff,psw
	and LATE,psw
	or d1,d0
	or d0,d2
	or d3,d1
	or 0,d2
	or 1,d0
	or -1,d3
	or 127,d0
	or 128,d1
	or -128,d2
	or -129,d2
	or 255,d3
	or 256,d1
	or 0x7fff,d2
	or 0x8000,d1
	or -0x8000,d1
	or 0xffff,d2
	or LATE,d2
	or 0,psw
	or 1,psw
	or -1,psw
	or 127,psw
	or 128,psw
	or -128,psw
	or -129,psw
	or 255,psw
	or 256,psw
	or 0x7fff,psw
	or 0x8000,psw
	or -0x8000,psw
	or 0xffff,psw
	or LATE,psw
	xor d1,d3
	xor d0,d1
	xor d0,d2
	xor 0,d0
	xor 1,d3
	xor -1,d3
	xor 127,d0
	xor 128,d3
	xor -128,d0
	xor -129,d0
	xor 255,d1
	xor 256,d2
	xor 0x7fff,d1
	xor 0x8000,d2
	xor -0x8000,d2
	xor 0xffff,d1
	xor LATE,d0
	not d0
	not d1
	not d1
	asr d3
	asr d3
	asr d3
	lsr d3
	lsr d3
	lsr d3
	ror d1
	ror d2
	ror d1
	rol d1
	rol d1
	rol d1
	btst 0,d2
	btst 1,d3
	btst -1,d0
	btst 127,d2
	btst 128,d1
	btst -128,d1
	btst -129,d1
	btst 255,d0
	btst 256,d1
	btst 0x7fff,d2
	btst 0x8000,d1
	btst -0x8000,d0
	btst 0xffff,d2
	btst LATE,d3
	bset d3,(a3)
	bset d3,(a2)
	bset d2,(a3)
	bclr d2,(a2)
	bclr d1,(a2)
	bclr d3,(a3)
	jmp (a2)
	jmp (a0)
	jmp (a3)
	jsr (a0)
	jsr (a0)
	jsr (a2)
	rts
	rts
	rts
	rti
	rti
	rti
	nop
	nop
	nop
	mov (a1),a2
	mov a2,(a3)
	MOV D1,(A2)
later:
LATE = 5

1:	blt 1b; blt 1f; blt start; blt end; blt later; 1:
1:	bgt 1b; bgt 1f; bgt start; bgt end; bgt later; 1:
1:	bge 1b; bge 1f; bge start; bge end; bge later; 1:
1:	ble 1b; ble 1f; ble start; ble end; ble later; 1:
1:	bcs 1b; bcs 1f; bcs start; bcs end; bcs later; 1:
1:	bhi 1b; bhi 1f; bhi start; bhi end; bhi later; 1:
1:	bcc 1b; bcc 1f; bcc start; bcc end; bcc later; 1:
1:	bls 1b; bls 1f; bls start; bls end; bls later; 1:
1:	beq 1b; beq 1f; beq start; beq end; beq later; 1:
1:	bne 1b; bne 1f; bne start; bne end; bne later; 1:
1:	bra 1b; bra 1f; bra start; bra end; bra later; 1:
1:	bvc 1b; bvc 1f; bvc start; bvc end; bvc later; 1:
1:	bvs 1b; bvs 1f; bvs start; bvs end; bvs later; 1:
1:	bnc 1b; bnc 1f; bnc start; bnc end; bnc later; 1:
1:	bns 1b; bns 1f; bns start; bns end; bns later; 1:
1:	bltx 1b; bltx 1f; bltx start; bltx end; bltx later; 1:
1:	bgtx 1b; bgtx 1f; bgtx start; bgtx end; bgtx later; 1:
1:	bgex 1b; bgex 1f; bgex start; bgex end; bgex later; 1:
1:	blex 1b; blex 1f; blex start; blex end; blex later; 1:
1:	bcsx 1b; bcsx 1f; bcsx start; bcsx end; bcsx later; 1:
1:	bhix 1b; bhix 1f; bhix start; bhix end; bhix later; 1:
1:	bccx 1b; bccx 1f; bccx start; bccx end; bccx later; 1:
1:	blsx 1b; blsx 1f; blsx start; blsx end; blsx later; 1:
1:	beqx 1b; beqx 1f; beqx start; beqx end; beqx later; 1:
1:	bnex 1b; bnex 1f; bnex start; bnex end; bnex later; 1:
1:	bvcx 1b; bvcx 1f; bvcx start; bvcx end; bvcx later; 1:
1:	bvsx 1b; bvsx 1f; bvsx start; bvsx end; bvsx later; 1:
1:	bncx 1b; bncx 1f; bncx start; bncx end; bncx later; 1:
1:	bnsx 1b; bnsx 1f; bnsx start; bnsx end; bnsx later; 1:
1:	jmp 1b; jmp 1f; jmp start; jmp end; jmp later; 1:
1:	jsr 1b; jsr 1f; jsr start; jsr end; jsr later; 1:
	beq 1f; .space 126; 1:
	beq 1f; .space 127; 1:
	beq 1f; .space 128; 1:
1:	.space 124; beq 1b
1:	.space 125; beq 1b
1:	.space 126; beq 1b
1:	.space 127; beq 1b
	bra 1f; .space 126; 1:
	bra 1f; .space 127; 1:
	bra 1f; .space 128; 1:
1:	.space 124; bra 1b
1:	.space 125; bra 1b
1:	.space 126; bra 1b
1:	.space 127; bra 1b
	bvs 1f; .space 126; 1:
	bvs 1f; .space 127; 1:
	bvs 1f; .space 128; 1:
1:	.space 124; bvs 1b
1:	.space 125; bvs 1b
1:	.space 127; bvs 1b
	bltx 1f; .space 126; 1:
	bltx 1f; .space 127; 1:
	bltx 1f; .space 128; 1:
1:	.space 124; bltx 1b
1:	.space 125; bltx 1b
1:	.space 127; bltx 1b
	jsr 1f; .space 126; 1:
	jsr 1f; .space 127; 1:
	jsr 1f; .space 128; 1:
1:	.space 124; jsr 1b
1:	.space 125; jsr 1b
1:	.space 126; jsr 1b
1:	.space 127; jsr 1b
	jmp 1f; jmp 1f; jmp 1f; .space 32761; 1:
1:	.space 32762; jsr 1b; jsr 1b; jsr 1b
	jmp elsewhere; jsr elsewhere
end:

	.byte 1+1<<2, 6&3+1, 7/2, -7/2, 7%4, ~1, !0, !5, 1<2, 2<=1, 1==1, 1!=1, 1&&2, 0||0, 1|2^7, 2*(3+4), 256>>4
	.byte 010, 0b101, 0X1f, 'A', 'B, '\n', '#', ';'
	.word -1, 0xffff; .hword 1; .short 2; .2byte 3
	.long start, -2, 0xffffffff; .int later+2; .4byte .
	.ascii "a;b#c/*d", "\t\"\\\101\x42"; .asciz "z"; .string "s" /* a comment
	that goes on */ ; .byte 9 # and another
	.set count, 1; .byte count; .set count, count+1; .byte count; .equ other, count*3; .byte other
text:	.ascii "abc"
text_end:	mov text_end-text,d0
	.align 2; .byte 1; .balign 8, 0xf6; .byte 2; .p2align 1; .skip 3, 7; .zero 2
	.section .rodata
elsewhere:	rts; .org 6, 0xff; nop; nop
