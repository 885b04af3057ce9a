using System.Numerics;
using Mn102.Hardware;
using Mn102.Images.Contents;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>The directives that define names, or say something about them.</summary>
internal sealed class SymbolDirectives
{
    /// <summary>The most that GNU aligns a variable to by its size alone.</summary>
    private const int PrivateAlignmentLimit = 8;
    private const int SharedAlignmentLimit = 16;

    private readonly SourceReader _reader;
    private readonly List<CommonVariable> _privateVariables = [];

    public SymbolDirectives(SourceReader reader)
    {
        _reader = reader;
        reader.On(".equ .set", () => Assign(NameAndComma(), once: false));
        reader.On(".equiv", () => Assign(NameAndComma(), once: true));
        reader.On(".global .globl", () => Mark(name => Symbols.Attributes(name).IsGlobal = true));
        reader.On(".weak", () => Mark(MakeWeak));
        reader.On(".local", () => Mark(name => Symbols.Attributes(name).IsLocal = true));
        reader.On(".extern .hidden .internal .protected", () => Mark(_ => { }));
        reader.On(".type", Type);
        reader.On(".size", () => Symbols.Attributes(NameAndComma()).Size = reader.Expressions.Parse());
        reader.On(".comm", () => Common(isLcomm: false));
        reader.On(".lcomm", () => Common(isLcomm: true));
    }

    private Scanner Scanner => _reader.Scanner;

    private SymbolTable Symbols => _reader.ObjectFile.Symbols;

    /// <summary>The rest of <c>name = value</c>.</summary>
    public void Assign(string name, bool once)
    {
        if (name == ".")
        {
            SectionDirectives.Org(_reader);
            return;
        }

        // A faulty value still defines the name, so that its uses give no errors of their own.
        Expression value = Number.Zero;
        try
        {
            value = _reader.Expressions.Parse();
        }
        finally
        {
            Symbols.Set(name, value, _reader.Location, once);
        }
    }

    /// <summary>They follow everything else in <c>.bss</c>, as in GNU as.</summary>
    public void ReservePrivateVariables()
    {
        foreach (var variable in _privateVariables)
            _reader.Diagnostics.Try(() => _reader.ObjectFile.Reserve(variable, ".bss"));
    }

    private string NameAndComma()
    {
        var name = Scanner.ReadName();
        Scanner.Expect(",");
        return name;
    }

    private void Mark(Action<string> mark)
    {
        do mark(Scanner.ReadName());
        while (Scanner.Accept(","));
    }

    private void MakeWeak(string name)
    {
        Symbols.Attributes(name).IsGlobal = true;
        Symbols.Latest(name).IsWeak = true;
    }

    private void Type()
    {
        var attributes = Symbols.Attributes(Scanner.ReadName());
        Scanner.Accept(",");
        var location = Scanner.Location;
        attributes.Kind = Scanner.ReadRest().Trim('@', '%', '"') switch
        {
            "function" or "STT_FUNC" => SymbolKind.Function,
            "object" or "STT_OBJECT" => SymbolKind.Object,
            "notype" or "STT_NOTYPE" => SymbolKind.None,
            _ => throw new SourceException(location, "the type must be @function, @object or @notype"),
        };
    }

    /// <summary><c>.comm name,size[,alignment in bytes]</c></summary>
    private void Common(bool isLcomm)
    {
        var name = NameAndComma();
        var size = (uint)_reader.Expressions.ParseKnown("the size", 0, MemoryMap.AddressMask);
        var isPrivate = isLcomm || Symbols.FindAttributes(name) is { IsLocal: true };
        var alignment = Scanner.Accept(",")
            ? SectionDirectives.ParseAlignment(_reader)
            : DefaultAlignment(size, isLcomm, isPrivate);
        _reader.Budget.Reserve(size, _reader.Location);
        var variables = isPrivate ? _privateVariables : _reader.ObjectFile.Commons;
        variables.Add(new CommonVariable(name, (int)size, alignment, _reader.Location));
    }

    private static int DefaultAlignment(uint size, bool isLcomm, bool isPrivate)
    {
        if (isLcomm)
            return Math.Min(PrivateAlignmentLimit, 1 << BitOperations.Log2(size));
        if (isPrivate)
            return 1;
        return (int)Math.Clamp(BitOperations.RoundUpToPowerOf2(size), 1, SharedAlignmentLimit);
    }
}
