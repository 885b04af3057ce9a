using Mn102.Files;
using Mn102.Hardware;
using Mn102.Images.Contents;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>Ties each file's undefined names to the other files' global ones, and to the script's.</summary>
internal sealed class SymbolResolver(IReadOnlyList<ObjectFile> objectFiles, DiagnosticList diagnostics)
{
    /// <summary>What scripts call the variables that <c>.comm</c> shares.</summary>
    public const string CommonSection = "COMMON";

    private readonly Dictionary<string, AssemblySymbol> _globals = [];
    private readonly Dictionary<string, AssemblySymbol> _fromScript = [];

    /// <summary>
    /// The script's names that belong in the symbol table: not those that are only provided, and never used.
    /// </summary>
    private readonly HashSet<string> _wanted = [];
    private readonly Dictionary<string, string> _hints = [];

    public AssemblySymbol? FindInProgram(string name) => _globals.GetValueOrDefault(name);

    public bool IsWanted(string name) => _wanted.Contains(name);

    /// <summary>A script calculates with 64 bits, of which a symbol keeps 32.</summary>
    public void SetFromScript(string name, long value) =>
        _fromScript[name].Value = new Number(value == (uint)value ? value : (int)value);

    /// <summary>This can add sections, so it comes before they are placed.</summary>
    public void CollectGlobals()
    {
        foreach (var symbols in objectFiles.Select(objectFile => objectFile.Symbols))
        {
            foreach (var symbol in symbols.Defined)
            {
                if (symbols.FindAttributes(symbol.Name) is { IsGlobal: true })
                    AddGlobal(symbol);
            }
        }

        ReserveCommons();
    }

    /// <summary>Gives the names that a file uses but does not define, and its weak ones, their definitions.</summary>
    public void Import(LinkerScript script)
    {
        foreach (var assignment in script.Assignments.Where(assignment => assignment.Name != "."))
        {
            if (assignment.IsProvided && _globals.ContainsKey(assignment.Name))
                continue;
            _fromScript[assignment.Name] = new AssemblySymbol(assignment.Name) { DefinedAt = assignment.Location };
            if (assignment.IsAlwaysListed)
                _wanted.Add(assignment.Name);
        }

        var symbols = objectFiles.SelectMany(objectFile => objectFile.Symbols.All);
        foreach (var symbol in symbols.Where(symbol => symbol.Value is null || symbol.IsWeak))
        {
            var definition = _fromScript.GetValueOrDefault(symbol.Name) ?? FindInProgram(symbol.Name);
            if (definition == symbol || (definition is null && !symbol.IsWeak))
                continue;
            symbol.Value = definition is null ? Number.Zero : new SymbolUse(definition, definition.DefinedAt);
            symbol.IsImported = true;
            _wanted.Add(symbol.Name);
        }
    }

    /// <summary>
    /// ld lets a script move a global label even for the label's own file, where we have already resolved it.
    /// </summary>
    public void WarnOfMovedLabels(Evaluator evaluator)
    {
        foreach (var (name, assigned) in _fromScript)
        {
            if (FindInProgram(name) is not { Value: FragmentAddress label, IsUsed: true, IsImported: false } own)
                continue;
            if (assigned.Value is not Number address || address.Value == evaluator.Evaluate(label).Value)
                continue;
            diagnostics.Warn(
                assigned.DefinedAt,
                $"the file that defines '{name}' at {own.DefinedAt} goes on using its own; mark it .weak there"
            );
        }
    }

    /// <summary>The end of the message for a name that is not defined.</summary>
    public string HintFor(string name)
    {
        if (_hints.TryGetValue(name, out var known))
            return known;
        var defined = objectFiles.SelectMany(objectFile => objectFile.Symbols.Defined);
        var hint = defined.FirstOrDefault(symbol => symbol.Name == name) is { } hidden
            ? $"; the one at {hidden.DefinedAt} is private to its file, so add '.global {name}' there"
            : Spelling.Hint(name, defined.Select(symbol => symbol.Name).Concat(_fromScript.Keys));
        _hints.Add(name, hint);
        return hint;
    }

    /// <summary>Every name whose value could be an address, and every other global one that fits in 32 bits.</summary>
    public (List<Symbol> Addresses, List<Symbol> WideConstants) Table(Evaluator evaluator)
    {
        List<Symbol> table = [];
        List<Symbol> wide = [];
        void Add(AssemblySymbol symbol, SymbolAttributes? attributes)
        {
            var (value, section) = evaluator.Evaluate(symbol.Value!);
            if (value is < int.MinValue or > uint.MaxValue || section is { IsDiscarded: true })
                return;
            if (value is < 0 or > MemoryMap.AddressMask)
            {
                if (attributes is { IsGlobal: true })
                    wide.Add(new Symbol(symbol.Name, (int)value, IsGlobal: true, IsConstant: true));
                return;
            }

            var size = attributes?.Size is { } expression ? evaluator.Evaluate(expression).Value : 0;
            table.Add(
                new Symbol(symbol.Name, (int)value, attributes?.IsGlobal ?? false, IsConstant: section is null)
                {
                    Kind = attributes?.Kind ?? SymbolKind.None,
                    Size = (int)Math.Clamp(size, 0, MemoryMap.AddressMask),
                }
            );
        }

        foreach (var objectFile in objectFiles)
        {
            foreach (var symbol in objectFile.Symbols.Defined)
                diagnostics.Try(() => Add(symbol, objectFile.Symbols.FindAttributes(symbol.Name)));
        }

        foreach (var symbol in _fromScript.Values)
        {
            if (symbol.Value is not null && _wanted.Contains(symbol.Name))
                Add(symbol, new SymbolAttributes { IsGlobal = true });
        }

        return (table, wide);
    }

    /// <summary>
    /// A weak definition gives way to a strong one. Two strong ones are an error, unless they are equal numbers.
    /// </summary>
    private void AddGlobal(AssemblySymbol symbol)
    {
        if (FindInProgram(symbol.Name) is not { } first || (first.IsWeak && !symbol.IsWeak))
        {
            _globals[symbol.Name] = symbol;
            return;
        }

        var isSameNumber = symbol.Value is Number && symbol.Value == first.Value;
        if (!symbol.IsWeak && !isSameNumber)
            diagnostics.Error(symbol.DefinedAt, $"'{symbol.Name}' is already defined at {first.DefinedAt}");
    }

    /// <summary>
    /// A shared variable that no file defines gets the largest size and alignment that any file asks for.
    /// </summary>
    private void ReserveCommons()
    {
        var commons = objectFiles.SelectMany(file => file.Commons.Select(variable => (File: file, Variable: variable)));
        foreach (var uses in commons.GroupBy(use => use.Variable.Name).Where(uses => !_globals.ContainsKey(uses.Key)))
        {
            var (file, variable) = uses.MaxBy(use => use.Variable.Size);
            var alignment = uses.Max(use => use.Variable.Alignment);
            diagnostics.Try(() => file.Reserve(variable with { Alignment = alignment }, CommonSection));
            file.Find(CommonSection)!.LayOut();
            file.Symbols.Attributes(variable.Name).IsGlobal = true;
            _globals[variable.Name] = file.Symbols.Latest(variable.Name);
        }
    }
}
