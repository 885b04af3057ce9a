namespace Mn102.Toolchain.LinkerScripts;

/// <summary>
/// A value in a linker script: a plain number, an absolute address, or an address within an output section.
/// <para>
/// The kind changes results (ld's manual, "The Section of an Expression"). An operator sees only the offset of an
/// address within its section, so <c>. &amp; 15</c> counts from the section's start. And inside an output section,
/// assigning a plain number gives the address at that offset.
/// </para>
/// </summary>
/// <param name="Value">The number, or the whole address.</param>
/// <param name="IsAddress">False for a plain number.</param>
/// <param name="Section">What the address is relative to; null if it is absolute.</param>
internal readonly record struct ScriptValue(long Value, bool IsAddress = false, IPlacedSection? Section = null)
{
    /// <summary>What an operator works on.</summary>
    public long Offset => Value - (Section?.Address ?? 0);

    public ScriptValue Absolute => new(Value, IsAddress: true);

    public static ScriptValue In(IPlacedSection? section, long address) => new(address, IsAddress: true, section);

    public static ScriptValue StartOf(IPlacedSection section) => In(section, section.Address);

    public ScriptValue WithOffset(long offset) => this with { Value = Value - Offset + offset };

    /// <summary>The result has the kind of the operands, and is absolute if they lie in different sections.</summary>
    public static ScriptValue Apply(ScriptValue left, ScriptValue right, Func<long, long, long> operation)
    {
        if (left.IsAddress && right.IsAddress && left.Section != right.Section)
            return new(operation(left.Value, right.Value), IsAddress: true);
        return (left.IsAddress ? left : right).WithOffset(operation(left.Offset, right.Offset));
    }
}
