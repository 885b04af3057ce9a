namespace Mn102.Images.Dwarf;

/// <summary>The opcodes of a DWARF line program (DWARF 5, section 6.2.5).</summary>
internal static class LineProgram
{
    public const byte Extended = 0;
    public const byte Copy = 1;
    public const byte AdvanceAddress = 2;
    public const byte AdvanceLine = 3;
    public const byte SetFile = 4;
    public const byte AddConstantAddress = 8;
    public const byte FixedAdvance = 9;

    // These follow Extended and a length.
    public const byte EndSequence = 1;
    public const byte SetAddress = 2;
    public const byte DefineFile = 3;
}
