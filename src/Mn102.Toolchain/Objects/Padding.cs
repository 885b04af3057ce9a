using Mn102.Hardware;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>
/// Padding up to a multiple of a power of two, or none if that would take more than a given number of bytes.
/// </summary>
internal sealed class AlignFragment(Section section, int alignment, byte fill, long maxPadding) : Fragment(section)
{
    public int Alignment => alignment;

    public override long Size
    {
        get
        {
            var position = Offset + (Section.FixedAddress ?? 0);
            var padding = -position & (alignment - 1);
            return padding <= maxPadding ? padding : 0;
        }
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics) => bytes.Fill(fill);
}

/// <summary>Padding whose size follows from labels of its own file.</summary>
internal abstract class CalculatedPadding(Section section, Expression expression, byte fill, SourceLocation location)
    : Fragment(section)
{
    public SourceLocation Location => location;

    protected long Value { get; private set; }

    /// <summary>Looks at the layout that has been tried; true if the value has changed and another is needed.</summary>
    public bool Adjust(Evaluator evaluator)
    {
        var before = Value;
        Value = Interpret(evaluator.Evaluate(expression));
        return Value != before;
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics)
    {
        if (Interpret(evaluator.Evaluate(expression)) != Value)
        {
            throw new SourceException(
                location,
                "this size must not depend on other files, or on where sections are placed"
            );
        }
        Check();
        bytes.Fill(fill);
    }

    /// <summary>Turns the value of the expression into <see cref="Value"/>, or throws if it is of no use.</summary>
    protected abstract long Interpret(Evaluated value);

    /// <summary>
    /// Throws for what is wrong with the final size. A layout that is only being tried may have such faults.
    /// </summary>
    protected abstract void Check();
}

/// <summary>
/// Padding up to an offset from the start of the section; in a section from <c>.origin</c>, up to an address.
/// </summary>
internal sealed class OrgFragment(Section section, Expression target, byte fill, SourceLocation location)
    : CalculatedPadding(section, target, fill, location)
{
    public long Target => Value;

    public override long Size => Math.Max(0, Value - Offset);

    protected override long Interpret(Evaluated value)
    {
        var start = value.Section is null ? Section.FixedAddress ?? 0 : Section.Address;
        var offset = value.Value - start;
        var isInOtherSection = value.Section is not null && value.Section != Section;
        if (isInOtherSection || offset is < 0 or > MemoryMap.AddressMask)
            throw new SourceException(Location, $".org needs a place within section {Section.Name}");
        return offset;
    }

    protected override void Check()
    {
        if (Offset > Value)
        {
            throw new SourceException(
                Location,
                $".org cannot go back to offset 0x{Value:X}: {Section.Name} already has 0x{Offset:X} bytes"
            );
        }
    }
}

/// <summary><c>.space</c> with a size that was not known as its line was read.</summary>
internal sealed class SpaceFragment(Section section, Expression size, byte fill, SourceLocation location)
    : CalculatedPadding(section, size, fill, location)
{
    public override long Size => Math.Max(0, Value);

    protected override long Interpret(Evaluated value) =>
        value is { Section: null, Value: <= MemoryMap.AddressMask }
            ? value.Value
            : throw new SourceException(Location, $"the size must be a number from 0 to {MemoryMap.AddressMask}");

    protected override void Check()
    {
        if (Value < 0)
            throw new SourceException(Location, $"the size is negative ({Value})");
    }
}
