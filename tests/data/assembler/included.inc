	mov	last-0,a1
	.byte	given
