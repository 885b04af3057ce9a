namespace Mn102.Hardware.Instructions;

/// <summary>One row of the <see cref="InstructionTable"/>.</summary>
internal sealed class InstructionForm
{
    /// <summary>What a conditional branch costs on top of <see cref="Cycles"/> when it is taken.</summary>
    public const int TakenBranchCycles = 1;
    public const int MaxLength = 7;

    /// <param name="syntax">Source first, destination last.</param>
    /// <param name="encoding">See <see cref="InstructionEncoding"/>.</param>
    /// <param name="cycles">Machine cycles; for a conditional branch, when it is not taken.</param>
    /// <param name="flags">
    /// VX CX NX ZX VF CF NF ZF: <c>-</c> kept, <c>?</c> undefined on the chip, anything else written.
    /// </param>
    /// <param name="operation">What it does.</param>
    /// <param name="condition">When a conditional branch is taken.</param>
    /// <param name="signed">Whether the immediate is sign-extended.</param>
    public InstructionForm(
        string syntax,
        string encoding,
        int cycles,
        string flags,
        Operation operation,
        BranchCondition condition = BranchCondition.Always,
        bool signed = false
    )
    {
        var words = syntax.Split(' ');
        Syntax = syntax;
        Mnemonic = words[0];
        Operands = words.Length == 1 ? [] : ParseOperands(words[1], signed);
        Encoding = new InstructionEncoding(encoding, Operands);
        Cycles = cycles;
        Flags = flags;
        Operation = operation;
        Condition = condition;
        for (var bit = 0; bit < flags.Length; bit++)
        {
            if (flags[^(bit + 1)] != '-')
                FlagsWritten |= 1 << bit;
            if (flags[^(bit + 1)] == '?')
                FlagsUndefined |= 1 << bit;
        }
    }

    public string Syntax { get; }

    public string Mnemonic { get; }

    public IReadOnlyList<OperandPattern> Operands { get; }

    public InstructionEncoding Encoding { get; }

    public int Length => Encoding.Length;

    public int Cycles { get; }

    /// <summary>As the table gives them.</summary>
    public string Flags { get; }

    public Operation Operation { get; }

    public BranchCondition Condition { get; }

    /// <summary>PSW bits that the instruction changes, the undefined ones included.</summary>
    public int FlagsWritten { get; }

    public int FlagsUndefined { get; }

    /// <summary>PSW bits that the result depends on. Copying the whole PSW does not count.</summary>
    public int FlagsRead =>
        Operation switch
        {
            Operation.Branch => Condition.FlagsTested(),
            Operation.BranchExtended => Condition.FlagsTested() << Psw.ExtendedShift,
            Operation.AddWithCarry or Operation.SubtractWithBorrow => Psw.CF | Psw.ZF,
            Operation.RotateLeft or Operation.RotateRight => Psw.CF,
            _ => 0,
        };

    public bool IsConditional =>
        Operation
            is Operation.Branch
                or Operation.BranchExtended
                or Operation.BranchIfBitClear
                or Operation.BranchIfBitSet;

    public bool ChangesFlow =>
        IsConditional
        || Operation is Operation.Jump or Operation.Call or Operation.Return or Operation.ReturnFromInterrupt;

    /// <summary>One of the forms that the MN102H adds to the MN102L. Its cycle count is an estimate.</summary>
    public bool IsAddition =>
        Operation
            is Operation.SetBits
                or Operation.ClearBits
                or Operation.BranchIfBitClear
                or Operation.BranchIfBitSet
                or Operation.QuickMultiply
                or Operation.QuickMultiplyLow
                or Operation.QuickMultiplyHigh
                or Operation.InvertSaturation;

    /// <summary>Panasonic dropped the form from later manuals, though real firmware uses it.</summary>
    public bool IsWithdrawn { get; init; }

    /// <summary>The opcodes that equal registers would give belong to another form.</summary>
    public bool NeedsDistinctRegisters { get; init; }

    public override string ToString() => Syntax;

    private static OperandPattern[] ParseOperands(string text, bool signed)
    {
        // A comma inside the first operand's parentheses does not end it.
        var comma = text.IndexOf(',', text[0] == '(' ? text.IndexOf(')') : 0);
        return comma < 0
            ? [OperandPattern.Parse(text, signed)]
            : [OperandPattern.Parse(text[..comma], signed), OperandPattern.Parse(text[(comma + 1)..], signed)];
    }
}
