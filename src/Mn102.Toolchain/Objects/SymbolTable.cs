using Mn102.Images.Contents;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>
/// One definition of a name. Setting a name again makes a new symbol, so earlier uses keep the earlier value.
/// </summary>
internal sealed class AssemblySymbol(string name)
{
    public string Name => name;

    /// <summary>Null while it has only been used.</summary>
    public Expression? Value { get; set; }

    public SourceLocation DefinedAt { get; set; }

    /// <summary>A label, or a name from <c>.equiv</c>.</summary>
    public bool IsFixed { get; set; }

    /// <summary>A definition in another file takes its place.</summary>
    public bool IsWeak { get; set; }

    /// <summary>An expression in its own file names it.</summary>
    public bool IsUsed { get; set; }

    /// <summary>Another file or the linker defines it.</summary>
    public bool IsImported { get; set; }
}

/// <summary>What directives say about a name, whatever its value.</summary>
internal sealed class SymbolAttributes
{
    public bool IsGlobal { get; set; }

    /// <summary>Named by <c>.local</c>, so that <c>.comm</c> does not share it.</summary>
    public bool IsLocal { get; set; }

    public SymbolKind Kind { get; set; }

    public Expression? Size { get; set; }
}

/// <summary>The names of one source file.</summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, AssemblySymbol> _byName = [];
    private readonly Dictionary<string, SymbolAttributes> _attributes = [];
    private readonly Dictionary<string, (AssemblySymbol? Previous, AssemblySymbol Next)> _numeric = [];

    /// <summary>Labels like <c>1$</c>, which last from one ordinary label to the next.</summary>
    private readonly Dictionary<string, AssemblySymbol> _dollar = [];

    /// <summary>The latest symbol of every name that was used or defined.</summary>
    public IEnumerable<AssemblySymbol> All => _byName.Values;

    public IEnumerable<AssemblySymbol> Defined => All.Where(symbol => symbol is { Value: not null, IsImported: false });

    public bool IsDefined(string name) => _byName.GetValueOrDefault(name)?.Value is not null;

    public SymbolAttributes? FindAttributes(string name) => _attributes.GetValueOrDefault(name);

    public SymbolAttributes Attributes(string name) =>
        FindAttributes(name) ?? (_attributes[name] = new SymbolAttributes());

    public Expression Refer(ReadOnlySpan<char> name, SourceLocation location) => Use(Latest(name), location);

    /// <summary><c>1f</c>, <c>1b</c> or <c>1$</c>: the next, the previous or the nearby label of that number.</summary>
    public Expression ReferToNumeric(ReadOnlySpan<char> number, char suffix, SourceLocation location) =>
        Use(
            suffix switch
            {
                '$' => Dollar($"{number}$"),
                'f' => Numeric(number.ToString()).Next,
                _ => Numeric(number.ToString()).Previous
                    ?? throw new SourceException(location, $"there is no label {number}: before this line"),
            },
            location
        );

    public void DefineLabel(ReadOnlySpan<char> name, FragmentAddress place, SourceLocation location)
    {
        if (!name.ContainsAnyExceptInRange('0', '9'))
        {
            var number = name.ToString();
            var next = Numeric(number).Next;
            next.Value = place;
            _numeric[number] = (next, new AssemblySymbol(next.Name));
            return;
        }

        var isDollar = name[^1] == '$' && char.IsAsciiDigit(name[0]);
        var symbol = isDollar ? Dollar(name.ToString()) : Latest(name);
        if (symbol.Value is not null)
            throw AlreadyDefined(symbol, location);
        symbol.Value = place;
        symbol.DefinedAt = location;
        symbol.IsFixed = true;
        if (!isDollar && !name.StartsWith(".L"))
            _dollar.Clear();
    }

    public void Set(string name, Expression value, SourceLocation location, bool once = false)
    {
        var symbol = Latest(name);
        if (symbol.IsFixed || (once && symbol.Value is not null))
            throw AlreadyDefined(symbol, location);
        if (symbol.Value is not null)
            symbol = _byName[name] = new AssemblySymbol(name);
        symbol.Value = value;
        symbol.DefinedAt = location;
        symbol.IsFixed = once;
    }

    private static Expression Use(AssemblySymbol symbol, SourceLocation location)
    {
        symbol.IsUsed = true;
        return symbol is { Value: Number or FragmentAddress, IsWeak: false }
            ? symbol.Value
            : new SymbolUse(symbol, location);
    }

    private static SourceException AlreadyDefined(AssemblySymbol symbol, SourceLocation location) =>
        new(location, $"'{symbol.Name}' is already defined at {symbol.DefinedAt}");

    public AssemblySymbol Latest(ReadOnlySpan<char> name)
    {
        if (_byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var symbol))
            return symbol;
        symbol = new AssemblySymbol(name.ToString());
        return _byName[symbol.Name] = symbol;
    }

    private AssemblySymbol Dollar(string name) =>
        _dollar.GetValueOrDefault(name) ?? (_dollar[name] = new AssemblySymbol(name));

    private (AssemblySymbol? Previous, AssemblySymbol Next) Numeric(string number) =>
        _numeric.TryGetValue(number, out var labels)
            ? labels
            : _numeric[number] = (null, new AssemblySymbol(number + "f"));
}
