using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Expressions;

/// <summary>One definition of a name. Setting a name again makes a new symbol, so earlier uses keep the earlier value.</summary>
internal sealed class AssemblySymbol(string name)
{
    public string Name => name;

    /// <summary>Null while it has only been used.</summary>
    public Expression? Value { get; set; }

    public SourceLocation DefinedAt { get; set; }

    public bool IsLabel { get; set; }

    /// <summary>The linker gave it its value, and may give it another for the next layout.</summary>
    public bool IsProvided { get; set; }
}

internal sealed class SymbolTable
{
    private readonly Dictionary<string, AssemblySymbol> _byName = [];
    private readonly HashSet<string> _globals = [];
    private readonly Dictionary<string, (AssemblySymbol? Previous, AssemblySymbol Next)> _numeric = [];

    public IEnumerable<AssemblySymbol> Defined => _byName.Values.Where(symbol => symbol.Value is not null);

    public bool IsGlobal(string name) => _globals.Contains(name);

    public void MakeGlobal(string name) => _globals.Add(name);

    public Expression Refer(string name, SourceLocation location) => Use(Latest(name), location);

    /// <summary><c>1f</c> or <c>1b</c>: the next or the previous label of that number.</summary>
    public Expression ReferToNumeric(string number, bool forward, SourceLocation location)
    {
        var (previous, next) = Numeric(number);
        var label = forward ? next : previous ?? throw new SourceException(location, $"there is no label {number}: before this line");
        return Use(label, location);
    }

    public void DefineLabel(string name, Place place, SourceLocation location)
    {
        if (name.All(char.IsAsciiDigit))
        {
            var next = Numeric(name).Next;
            next.Value = place;
            _numeric[name] = (next, new AssemblySymbol(next.Name));
            return;
        }

        var symbol = Latest(name);
        if (symbol.Value is not null) throw AlreadyDefined(symbol, location);
        (symbol.Value, symbol.DefinedAt, symbol.IsLabel) = (place, location, true);
    }

    public void Set(string name, Expression value, SourceLocation location)
    {
        var symbol = Latest(name);
        if (symbol.IsLabel) throw AlreadyDefined(symbol, location);
        if (symbol.Value is not null) symbol = _byName[name] = new AssemblySymbol(name);
        (symbol.Value, symbol.DefinedAt) = (value, location);
    }

    /// <summary>Defines a name for the linker, if the source uses it without defining it.</summary>
    public void Provide(string name, Expression value)
    {
        if (_byName.GetValueOrDefault(name) is { } symbol && (symbol.Value is null || symbol.IsProvided))
            (symbol.Value, symbol.IsProvided) = (value, true);
    }

    private static Expression Use(AssemblySymbol symbol, SourceLocation location) =>
        symbol.Value is Number or Place ? symbol.Value : new SymbolUse(symbol, location);

    private static SourceException AlreadyDefined(AssemblySymbol symbol, SourceLocation location) =>
        new(location, $"'{symbol.Name}' is already defined at {symbol.DefinedAt}");

    private AssemblySymbol Latest(string name) =>
        _byName.TryGetValue(name, out var symbol) ? symbol : _byName[name] = new AssemblySymbol(name);

    private (AssemblySymbol? Previous, AssemblySymbol Next) Numeric(string number) =>
        _numeric.TryGetValue(number, out var labels) ? labels : _numeric[number] = (null, new AssemblySymbol(number + "f"));
}
