namespace Mn102.Toolchain.Assembling;

/// <summary>
/// What to write on the MN102 for the mnemonics of other processors. The nearest spelling would mislead: <c>inc</c> is
/// one letter from <c>bnc</c>, and <c>lsl</c> from <c>lsr</c>.
/// </summary>
internal static class ForeignMnemonics
{
    private static readonly (string Mnemonics, string Advice)[] Table =
    [
        ("inc inc4 inx iny ina incf addq", "to count up, write 'add 1,d0'"),
        ("dec dex dey dea decf subq", "to count down, write 'add -1,d0'"),
        ("lsl asl asl2 shl sal sll sla shll shal", "to shift left by one bit, write 'add d0,d0'"),
        ("shr srl shlr", "to shift right by one bit, write 'lsr d0'"),
        ("sar sra shar", "to shift right by one bit and keep the sign, write 'asr d0'"),
        ("rl rla rlc rcl roxl rotl rotxl rlf", "to rotate left through the carry, write 'rol d0'"),
        ("rr rra rrc rcr roxr rotr rotxr rrf", "to rotate right through the carry, write 'ror d0'"),
        (
            "push pusha pushm pha phx phy psh pea",
            "to push, write 'add -4,a3' and then 'movx d0,(0,a3)' or 'mov a0,(0,a3)'"
        ),
        ("pop popa popm pla plx ply pul pull", "to pop, write 'movx (0,a3),d0' or 'mov (0,a3),a0' and then 'add 4,a3'"),
        ("movm movem stm ldm", "save and restore registers one by one, as with 'movx d0,(0,a3)'"),
        ("clr clrf clrw stz", "to clear a register, write 'sub d0,d0'"),
        ("neg", "to negate, write 'not d0' and then 'add 1,d0'"),
        ("com cpl inv mvn", "to invert, write 'not d0'"),
        ("tst test", "write 'cmp 0,d0', or 'btst mask,d0' to test bits"),
        ("bit bt", "to test bits, write 'btst mask,d0'"),
        ("setb sbi bsf bis", "to set a bit, write 'bset (address)3'"),
        ("clrb cbi bcf bic res", "to clear a bit, write 'bclr (address)3'"),
        ("call calls bsr bl jal rcall lcall acall", "to call a routine, write 'jsr label'"),
        ("ret rets retf return rtl", "to return, write 'rts'"),
        ("reti iret rte retfie", "to return from an interrupt, write 'rti'"),
        ("b br jp jr j rjmp ljmp sjmp goto jump", "to jump, write 'jmp label'"),
        ("jz je jeq bz breq", "to branch if equal or zero, write 'beq label'"),
        ("jnz jne bnz brne", "to branch if not equal or not zero, write 'bne label'"),
        ("jc jb blo bltu brcs brlo", "to branch on carry, or if lower without sign, write 'bcs label'"),
        ("jnc jae bhs bgeu brcc brsh", "to branch on no carry, or if not lower without sign, write 'bcc label'"),
        ("ja jbe bgtu bleu", "the branches for higher and not higher, without sign, are 'bhi' and 'bls'"),
        ("jl jle jg jge jlt jgt", "the branches for signed values are 'blt', 'ble', 'bgt' and 'bge'"),
        ("bmi js brmi", "to branch if negative, write 'bns label'"),
        ("bpl jns brpl", "to branch if not negative, write 'bnc label'"),
        ("djnz dbra dbf loop", "to count a loop, write 'add -1,d0' and then 'bne label'"),
        ("ld lda ldx ldy ldr ldi lds lw li load", "to load, write 'mov (address),d0' or 'mov 5,d0'"),
        ("st sta stx sty str sts sw store", "to store, write 'mov d0,(address)'"),
        ("ldrb lb lbu movzx", "to load a byte, write 'movbu (address),d0', or 'movb' to extend its sign"),
        ("strb sb", "to store a byte, write 'movb d0,(address)'"),
        ("move moveq movea movw movl movhu mv mvi", "write 'mov source,destination'; 'movb' moves a byte"),
        ("lea la adr", "to load an address, write 'mov label,a0'"),
        ("addi adda", "to add, write 'add 5,d0'"),
        ("subi suba", "to subtract, write 'sub 5,d0'"),
        ("adc addx", "to add with carry, write 'addc d1,d0'"),
        ("sbc sbb subb subx", "to subtract with borrow, write 'subc d1,d0'"),
        ("cp cpi cpx cpy cmpi cmpa", "to compare, write 'cmp 5,d0'"),
        ("andi anl", "write 'and mask,d0'"),
        ("ora ori orr orl", "write 'or mask,d0'"),
        ("eor eori xori xrl", "write 'xor mask,d0'"),
        ("muls imul mult", "to multiply, write 'mul d1,d0', or 'mulu' without sign"),
        ("div divs idiv", "the only division is 'divu d1,d0', which has no sign and takes the high word from MDR"),
        ("extb extbu exth exthu sext sxt", "extend a byte with 'extxb' or 'extxbu', a word with 'extx' or 'extxu'"),
        ("xchg exg ex swap", "exchange values through a third register, with 'mov'"),
        ("ei di sei cli sti", "'or 0x0800,psw' enables interrupts, and 'and 0xF7FF,psw' disables them"),
        ("clc sec stc scf", "'or 4,psw' sets the carry, and 'and 0xFFFB,psw' clears it"),
        ("halt hlt stop sleep wai wait wfi", "the CPU is halted or stopped by a write to the register CPUM"),
    ];

    /// <summary>
    /// The end of the message for an unknown instruction; null if no other processor is known for it.
    /// </summary>
    public static string? HintFor(string word)
    {
        var mnemonic = word.ToLowerInvariant();
        var hasSize = mnemonic is [_, .., '.', 'b' or 'w' or 'l' or 's'];
        if (hasSize)
            mnemonic = mnemonic[..^2];

        foreach (var (mnemonics, advice) in Table)
        {
            if (mnemonics.Split(' ').Contains(mnemonic))
                return $"; {advice}";
        }

        return hasSize && InstructionAssembler.Mnemonics.Contains(mnemonic)
            ? "; mnemonics take no size here: 'mov' moves a word, 'movb' a byte and 'movx' 24 bits"
            : null;
    }
}
