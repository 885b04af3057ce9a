namespace Mn102.Images.Dwarf;

/// <summary>The opcodes of a DWARF line program (DWARF 5, section 6.2.5).</summary>
internal static class LineProgram
{
    public const byte Extended = 0,
        Copy = 1,
        AdvanceAddress = 2,
        AdvanceLine = 3,
        SetFile = 4,
        AddConstantAddress = 8,
        FixedAdvance = 9;
    public const byte EndSequence = 1,
        SetAddress = 2,
        DefineFile = 3;
}
