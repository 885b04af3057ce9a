using System.Runtime.InteropServices;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>A piece of a section.</summary>
internal abstract class Fragment(Section section)
{
    public Section Section => section;

    /// <summary>Its position among the section's fragments.</summary>
    public int Index { get; set; }

    /// <summary>From the start of the section, in the layout being tried.</summary>
    public long Offset { get; set; }

    public long Address => section.Address + Offset;

    /// <summary>At the present <see cref="Offset"/>.</summary>
    public abstract long Size { get; }

    /// <summary>Fills in its <see cref="Size"/> bytes, once the layout is final.</summary>
    public abstract void Write(Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics);
}

/// <summary>Bytes of a known count, some of which may wait for an address.</summary>
internal sealed class DataFragment(Section section) : Fragment(section)
{
    private List<byte>? _bytes;
    private List<Fixup>? _fixups;

    public override long Size => _bytes?.Count ?? 0;

    /// <summary>False if it only reserves room.</summary>
    public bool HasContents { get; private set; }

    public void Append(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Extend(bytes.Length));

    public void Fill(int count, byte value)
    {
        Grow(count).Fill(value);
        HasContents |= value != 0;
    }

    /// <summary>Room for more bytes, all of which the caller must set.</summary>
    public Span<byte> Extend(int count)
    {
        HasContents = true;
        return Grow(count);
    }

    /// <summary>Fills in a field of the bytes so far: at once if its value is known, or else when linking.</summary>
    public void Set(in Fixup fixup)
    {
        if (fixup is { Value: Number number, IsRelative: false })
        {
            fixup.Store(CollectionsMarshal.AsSpan(_bytes), number.Value);
            return;
        }

        _fixups ??= [];
        _fixups.Add(fixup);
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics)
    {
        _bytes?.CopyTo(bytes);
        foreach (ref var fixup in CollectionsMarshal.AsSpan(_fixups))
        {
            try
            {
                fixup.Apply(bytes, Address, evaluator);
            }
            catch (SourceException error)
            {
                diagnostics.Add(error);
            }
        }
    }

    private Span<byte> Grow(int count)
    {
        _bytes ??= [];
        CollectionsMarshal.SetCount(_bytes, _bytes.Count + count);
        return CollectionsMarshal.AsSpan(_bytes)[^count..];
    }
}
