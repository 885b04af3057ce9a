namespace Mn102.Emulation.Cpu;

/// <summary>
/// Addresses that a run stops before. They are kept out of the <see cref="CodeCache"/>, so watching for them is free.
/// </summary>
internal sealed class Breakpoints(CodeCache code)
{
    private readonly HashSet<int> _addresses = [];

    public IReadOnlyCollection<int> Addresses => _addresses;

    public bool Contains(int address) => _addresses.Count > 0 && _addresses.Contains(address);

    public void Add(int address)
    {
        if (_addresses.Add(address))
            code.Remove((uint)address);
    }

    public void Remove(int address) => _addresses.Remove(address);

    public void Clear() => _addresses.Clear();
}
