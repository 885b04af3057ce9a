using Mn102.Hardware.Registers;
using Mn102.Images.Contents;
using Mn102.Toolchain.Exports;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Gives addresses names that are valid and unique: from symbols, entries, the register map, or what the address is
/// used for. A name is a label where a statement can start, and a constant anywhere else.
/// </summary>
internal sealed class AddressNames
{
    private const int TextSample = 256;

    private readonly CodeMap _map;
    private readonly Dictionary<int, List<string>> _names = [];

    /// <summary>The address of each 16-bit register, by that of its upper byte, which is shown as NAME+1.</summary>
    private readonly Dictionary<int, int> _upperBytes = [];
    private readonly HashSet<string> _taken = [];
    private readonly SortedSet<int> _usedConstants = [];

    public AddressNames(
        CodeMap map,
        IEnumerable<Symbol> symbols,
        IEnumerable<(int Address, string Name)> entries,
        IEnumerable<RegisterDefinition> registers
    )
    {
        _map = map;

        // Operands show an address's first name. A linker's __data_start says less than the variable that lies there.
        var best = symbols.OrderBy(symbol => symbol.Name is ['_', '_', ..]).ThenByDescending(symbol => symbol.IsGlobal);
        foreach (var symbol in best.DistinctBy(symbol => (symbol.Address, symbol.Name)))
        {
            Add(symbol.Address, symbol.Name);
            if (map[symbol.Address] == ByteRole.Inside)
                _usedConstants.Add(symbol.Address);
        }

        foreach (var (address, name) in entries.Where(entry => map[entry.Address] == ByteRole.Instruction))
            AddIfNameless(address, name);
        foreach (var register in registers.Where(register => map[register.Address] == ByteRole.Absent))
        {
            AddIfNameless(register.Address, register.Name);
            if (register.Bytes == 2)
                _upperBytes[register.Address + 1] = register.Address;
        }

        foreach (var (address, reference) in map.References)
        {
            if (CanHaveLabel(address))
                AddIfNameless(address, $"{Prefix(address, reference)}_{address:X6}");
        }
    }

    /// <summary>The names that need defining, given what <see cref="NameOf"/> has been asked so far.</summary>
    public IEnumerable<(string Name, int Address)> Constants =>
        _usedConstants.SelectMany(address => _names[address].Select(name => (name, address)));

    public bool IsLabel(int address) => CanHaveLabel(address) && _names.ContainsKey(address);

    public IReadOnlyList<string> LabelsAt(int address) => IsLabel(address) ? _names[address] : Array.Empty<string>();

    public string? NameOf(int address)
    {
        if (!_names.TryGetValue(address, out var names))
            return _upperBytes.TryGetValue(address, out var word) ? $"{NameOf(word)}+1" : null;
        if (!CanHaveLabel(address))
            _usedConstants.Add(address);
        return names[0];
    }

    private bool CanHaveLabel(int address) => _map[address] is not (ByteRole.Absent or ByteRole.Inside);

    private string Prefix(int address, ReferenceKind reference) =>
        (_map[address], reference) switch
        {
            (ByteRole.Instruction, ReferenceKind.Branch) => "loc",
            (ByteRole.Instruction, _) => "sub",
            (ByteRole.Pointer, _) => "table",
            _ => DataShapes.StringLength(_map.DataAt(address, TextSample), isNamed: true) > 0 ? "text" : "data",
        };

    private void AddIfNameless(int address, string name)
    {
        if (!_names.ContainsKey(address))
            Add(address, name);
    }

    private void Add(int address, string wanted)
    {
        var name = SourceText.Name(wanted);
        if (_taken.Contains(name))
            name = $"{name}_{address:X6}";
        while (!_taken.Add(name))
            name = $"{name}_{_taken.Count}";
        if (_names.TryGetValue(address, out var names))
            names.Add(name);
        else
            _names[address] = [name];
    }
}
