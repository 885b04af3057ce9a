using Mn102.Debugging.Errors;
using Mn102.Hardware;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Code;

/// <summary>An image's symbols and source lines, indexed to be looked up at every instruction.</summary>
internal sealed class ProgramMap
{
    private readonly FirmwareImage _image;
    private readonly SourceLine[] _lines;
    private readonly Symbol[] _landmarks;
    private readonly Symbol[] _functions;
    private readonly int[] _lineAddresses;
    private readonly int[] _landmarkAddresses;
    private readonly int[] _functionAddresses;
    private readonly HashSet<int> _lineStarts = [];
    private readonly Dictionary<string, Symbol> _byName = [];

    public ProgramMap(FirmwareImage image)
    {
        _image = image;
        _lines = [.. image.Lines.Where(line => line.Range.Length > 0).OrderBy(line => line.Range.Start)];
        _landmarks =
        [
            .. image
                .Symbols.Where(symbol => symbol.IsLandmark)
                .OrderBy(symbol => symbol.Address)
                .ThenByDescending(symbol => (symbol.Kind, symbol.IsGlobal))
                .DistinctBy(symbol => symbol.Address),
        ];
        _functions = Array.FindAll(_landmarks, symbol => symbol is { Kind: SymbolKind.Function, Size: > 0 });
        _lineAddresses = Array.ConvertAll(_lines, line => line.Range.Start);
        _landmarkAddresses = Array.ConvertAll(_landmarks, symbol => symbol.Address);
        _functionAddresses = Array.ConvertAll(_functions, symbol => symbol.Address);
        foreach (var symbol in image.Symbols.OrderBy(symbol => symbol.IsGlobal))
            _byName[symbol.Name] = symbol;

        // The instructions of a macro, or of one C statement, share a line.
        SourceLine previous = default;
        foreach (var line in _lines)
        {
            var continuesLine =
                line.File == previous.File && line.Line == previous.Line && line.Range.Start == previous.Range.End;
            if (!continuesLine)
                _lineStarts.Add(line.Range.Start);
            previous = line;
        }

        Files = [.. _lines.Select(line => line.File).Distinct()];
    }

    public IReadOnlyList<string> Files { get; }

    public IReadOnlyList<SourceLine> Lines => _lines;

    public IReadOnlyList<Symbol> Functions => _functions;

    public IEnumerable<Symbol> Symbols => _byName.Values;

    public bool IsLineStart(int address) => _lineStarts.Contains(address);

    public SourceLine? LineAt(int address)
    {
        var index = AtOrBefore(_lineAddresses, address);
        return index >= 0 && _lines[index].Range.Contains(address) ? _lines[index] : null;
    }

    /// <summary>Only a function whose size is known, as a compiler's are.</summary>
    public Symbol? FunctionAt(int address)
    {
        var index = AtOrBefore(_functionAddresses, address);
        return index >= 0 && address < _functions[index].Address + _functions[index].Size ? _functions[index] : null;
    }

    /// <summary>Also tries the name with an underscore in front, as C compilers write it.</summary>
    public Symbol? Find(string name) => _byName.GetValueOrDefault(name) ?? _byName.GetValueOrDefault("_" + name);

    /// <summary>Data by its type, or failing that, a label in RAM that is not on code.</summary>
    public bool IsVariable(Symbol symbol)
    {
        if (!symbol.IsLandmark)
            return false;
        if (symbol.Kind == SymbolKind.None)
            return MemoryMap.Ram.Contains(symbol.Address) && LineAt(symbol.Address) is null;
        return symbol.Kind == SymbolKind.Object;
    }

    public string? NameOf(int address)
    {
        var index = Array.BinarySearch(_landmarkAddresses, address);
        return index >= 0 ? _landmarks[index].Name : null;
    }

    /// <summary>Such as "main+0x1C"; null without a symbol before it in the same stretch of the image.</summary>
    public string? Near(int address)
    {
        var index = AtOrBefore(_landmarkAddresses, address);
        if (index < 0)
            return null;
        var symbol = _landmarks[index];
        if (symbol.Address == address)
            return symbol.Name;
        var isWithin =
            address < symbol.Address + symbol.Size
            || _image.Segments.Any(segment =>
                segment.Range.Contains(address) && segment.Range.Contains(symbol.Address)
            );
        return isWithin ? $"{symbol.Name}+0x{address - symbol.Address:X}" : null;
    }

    /// <summary>Such as "0x080044 in main+0x4 at main.s:12".</summary>
    public string Describe(int address) =>
        $"0x{address:X6}"
        + (Near(address) is { } name ? $" in {name}" : "")
        + (LineAt(address) is { } line ? $" at {line.File}:{line.Line}" : "");

    /// <summary>
    /// Where a line's code begins, or that of the next line that has any. A line that is repeated has several
    /// addresses.
    /// </summary>
    /// <param name="names">All the names that the image has for one file.</param>
    /// <param name="line">Counted from 1.</param>
    public int[] AddressesOf(List<string> names, int line)
    {
        var starts = _lines.Where(each =>
            each.Line >= line && names.Contains(each.File) && IsLineStart(each.Range.Start)
        );
        var nearest = starts.GroupBy(each => each.Line).MinBy(group => group.Key)
            ?? throw new DebugException($"{names[0]} has no code on or after line {line}");
        return [.. nearest.Select(each => each.Range.Start)];
    }

    /// <summary>The index of the last address that is not above this one; -1 if there is none.</summary>
    private static int AtOrBefore(int[] sorted, int address)
    {
        var index = Array.BinarySearch(sorted, address);
        return index >= 0 ? index : ~index - 1;
    }
}
