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

    /// <summary>
    /// Labels like <c>1:</c>, which may be defined again and again: what <c>1b</c> and <c>1f</c> mean now.
    /// </summary>
    private readonly Dictionary<string, (AssemblySymbol? Previous, AssemblySymbol Next)> _numeric = [];

    /// <summary>Labels like <c>1$</c>, which last from one ordinary label to the next.</summary>
    private readonly Dictionary<string, AssemblySymbol> _dollar = [];

    /// <summary>The latest symbol of every name that was used or defined.</summary>
    public IEnumerable<AssemblySymbol> All => _byName.Values;

    public IEnumerable<AssemblySymbol> Defined => All.Where(symbol => symbol is { Value: not null, IsImported: false });

    public bool IsDefined(string name) => _byName.GetValueOrDefault(name)?.Value is not null;

    public SymbolAttributes? FindAttributes(string name) => _attributes.GetValueOrDefault(name);

    public SymbolAttributes Attributes(string name)
    {
        if (FindAttributes(name) is { } attributes)
            return attributes;
        attributes = new SymbolAttributes();
        _attributes.Add(name, attributes);
        return attributes;
    }

    /// <summary>The symbol that the name stands for now. One is made if the name is new.</summary>
    public AssemblySymbol Latest(ReadOnlySpan<char> name) =>
        _byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var symbol)
            ? symbol
            : NewSymbol(name.ToString());

    public Expression Refer(ReadOnlySpan<char> name, SourceLocation location) => Use(Latest(name), location);

    /// <summary><c>1f</c>, <c>1b</c> or <c>1$</c>: the next, the previous or the nearby label of that number.</summary>
    public Expression ReferToNumeric(ReadOnlySpan<char> number, char suffix, SourceLocation location)
    {
        var label = suffix switch
        {
            '$' => Dollar($"{number}$"),
            'f' => Numeric(number.ToString()).Next,
            _ => Numeric(number.ToString()).Previous,
        };
        if (label is null)
            throw new SourceException(location, $"there is no label {number}: before this line");
        return Use(label, location);
    }

    public void DefineLabel(ReadOnlySpan<char> name, FragmentAddress address, SourceLocation location)
    {
        if (!name.ContainsAnyExceptInRange('0', '9'))
        {
            var number = name.ToString();
            var next = Numeric(number).Next;
            next.Value = address;
            _numeric[number] = (next, new AssemblySymbol(next.Name));
            return;
        }

        var isDollar = name[^1] == '$' && char.IsAsciiDigit(name[0]);
        var symbol = isDollar ? Dollar(name.ToString()) : Latest(name);
        if (symbol.Value is not null)
            throw AlreadyDefined(symbol, location);
        symbol.Value = address;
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
            symbol = NewSymbol(name);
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

    private AssemblySymbol NewSymbol(string name)
    {
        var symbol = new AssemblySymbol(name);
        _byName[name] = symbol;
        return symbol;
    }

    private AssemblySymbol Dollar(string name)
    {
        if (!_dollar.ContainsKey(name))
            _dollar.Add(name, new AssemblySymbol(name));
        return _dollar[name];
    }

    private (AssemblySymbol? Previous, AssemblySymbol Next) Numeric(string number)
    {
        if (_numeric.TryGetValue(number, out var labels))
            return labels;
        labels = (Previous: null, Next: new AssemblySymbol(number + "f"));
        _numeric.Add(number, labels);
        return labels;
    }
}
