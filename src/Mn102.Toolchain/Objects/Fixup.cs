using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>The values that a little-endian field of so many bytes takes.</summary>
internal readonly record struct FieldRange(int Bytes, long Min, long Max)
{
    /// <summary>
    /// A field whose bits are all that matters, so that a value may be signed, unsigned or inverted, like ~0x80.
    /// </summary>
    public static FieldRange EitherSign(int bytes) =>
        bytes == sizeof(long)
            ? new(bytes, long.MinValue, long.MaxValue)
            : new(bytes, -(1L << (8 * bytes)), (1L << (8 * bytes)) - 1);

    /// <summary>The values that the CPU gets back unchanged when it extends the field.</summary>
    public static FieldRange Exact(ValueField field) =>
        field.Bits == 24 ? new(field.Bytes, -(1 << 23), MemoryMap.AddressMask) : new(field.Bytes, field.Min, field.Max);

    public bool Holds(long value) => value >= Min && value <= Max;

    /// <summary>Also true of a negative value that is written as its 32 bits, such as 0xFFFFFFFE for -2.</summary>
    public bool Takes(long value) => Holds(value) || (value == (uint)value && Holds((int)value));
}

/// <summary>A field to fill in once addresses are known.</summary>
/// <param name="Offset">Of the field in its fragment.</param>
/// <param name="Range">What it can hold.</param>
/// <param name="Value">What goes in it.</param>
/// <param name="Location">For the error if it does not fit.</param>
/// <param name="IsRelative">The field is a branch's, and holds the distance from its own end.</param>
internal readonly record struct Fixup(
    int Offset,
    FieldRange Range,
    Expression Value,
    SourceLocation Location,
    bool IsRelative = false
)
{
    private const int BitsAboveAnAddress = 64 - 24;

    /// <summary>The shorter way round the address space, which wraps.</summary>
    public static long Distance(long from, long to) => (to - from) << BitsAboveAnAddress >> BitsAboveAnAddress;

    public void Apply(Span<byte> fragment, long fragmentAddress, Evaluator evaluator)
    {
        var (value, section) = evaluator.Evaluate(Value);
        if (section is { IsDiscarded: true })
        {
            throw new SourceException(
                Location,
                $"this refers to section {section.Name}, which the linker script discards"
            );
        }

        // An offset may be written without its sign, as in table+4294967292. GNU's addresses wrap at 32 bits.
        if (section is not null && !Range.Holds(value) && value >> 32 == 1)
            value = (uint)value;
        if (IsRelative)
        {
            if (value is < 0 or > MemoryMap.AddressMask)
                throw new SourceException(Location, $"the branch target {value} is not an address");
            value = Distance(fragmentAddress + Offset + Range.Bytes, value);
        }

        Store(fragment, value);
    }

    public void Store(Span<byte> fragment, long value)
    {
        if (!Range.Takes(value))
        {
            var what = IsRelative
                ? $"the target is {value} bytes away, out of this branch's reach"
                : $"{value} does not fit in {8 * Range.Bytes} bits";
            throw new SourceException(Location, $"{what} ({Range.Min} to {Range.Max})");
        }

        for (var i = 0; i < Range.Bytes; i++)
            fragment[Offset + i] = (byte)(value >> (8 * i));
    }
}
