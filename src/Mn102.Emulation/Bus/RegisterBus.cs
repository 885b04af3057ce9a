using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Bus;

/// <summary>Puts every register of the map at its address, and applies the rules that all of them share.</summary>
internal sealed class RegisterBus
{
    private readonly RunLog _log;
    private readonly Dictionary<string, Register> _byName = [];
    private readonly Register?[] _byAddress = new Register?[
        MemoryMap.TvRegisters.Length + MemoryMap.CoreRegisters.Length
    ];
    private readonly List<(AddressRange Range, Action<int>? Touched)> _gaps = [];

    public RegisterBus(RegisterMap map, RunLog log)
    {
        Map = map;
        _log = log;
        foreach (var definition in map.Registers)
        {
            var register = new Register(definition);
            _byName[definition.Name] = register;
            for (var i = 0; i < definition.Bytes; i++)
                _byAddress[IndexOf(definition.Address + i)] = register;
        }
    }

    public RegisterMap Map { get; }

    /// <summary>The named register, which from now on counts as modelled.</summary>
    public Register Claim(string name)
    {
        var register = _byName[name];
        register.IsModelled = true;
        return register;
    }

    public Register Find(RegisterDefinition definition) => _byName[definition.Name];

    public List<Register> ClaimBlock(string block) =>
        [.. Map.Registers.Where(definition => definition.Block == block).Select(definition => Claim(definition.Name))];

    /// <summary>
    /// Addresses in the range that hold no register read 0 and ignore writes, and do not count as unmapped.
    /// </summary>
    public void AllowGapsIn(AddressRange range, Action<int>? touched = null) => _gaps.Add((range, touched));

    public void AddStateTo(StateCatalog states)
    {
        foreach (var register in _byName.Values)
        {
            states.Add(
                $"register/{register.Name}",
                () => new Stored(register.Value, register.WasTouched),
                stored => (register.Value, register.WasTouched) = stored
            );
        }
    }

    public void Reset()
    {
        foreach (var register in _byName.Values)
            register.Reset();
    }

    /// <summary>Whether any byte of an access by the CPU reaches a register, or a gap that is allowed.</summary>
    public bool Answers(int address, int bytes)
    {
        if (At(address) is not null || At(address + bytes - 1) is not null)
            return true;
        foreach (var (range, touched) in _gaps)
        {
            if (!range.Contains(address))
                continue;
            touched?.Invoke(address);
            return true;
        }

        return false;
    }

    public Register? At(int address)
    {
        var index = IndexOf(address);
        return index >= 0 ? _byAddress[index] : null;
    }

    public bool IsSafeToPoll(int address) => At(address) is { IsSafeToPoll: true };

    public byte Peek(int address) =>
        At(address) is { } register ? (byte)(register.Peek() >> Shift(register, address)) : (byte)0;

    public int Read(int address, int bytes)
    {
        // Both bytes are taken before either register's side effect can change the other.
        var value = Peek(address) | (bytes == 2 ? Peek(address + 1) << 8 : 0);
        var (low, high) = Reached(address, bytes);
        if (low is not null)
            FinishRead(low, bytes, Lanes(low, address, bytes));
        if (high is not null)
            FinishRead(high, bytes, 0xFF);
        return value;
    }

    public void Write(int address, int bytes, int value)
    {
        var (low, high) = Reached(address, bytes);
        if (low is not null)
            Write(low, bytes, value << Shift(low, address), Lanes(low, address, bytes));
        if (high is not null)
            Write(high, bytes, value >> 8, 0xFF);
    }

    private static int Shift(Register register, int address) => 8 * (address - register.Definition.Address);

    /// <summary>The bits of the register that an access reaches: one byte of it, or both.</summary>
    private static int Lanes(Register register, int address, int bytes) =>
        (bytes == 2 ? 0xFFFF : 0xFF) << Shift(register, address);

    /// <summary>The place of an address in the table of registers; -1 outside both register areas.</summary>
    private static int IndexOf(int address)
    {
        if (MemoryMap.TvRegisters.Contains(address))
            return address - MemoryMap.TvRegisters.Start;
        if (MemoryMap.CoreRegisters.Contains(address))
            return address - MemoryMap.CoreRegisters.Start + MemoryMap.TvRegisters.Length;
        return -1;
    }

    /// <summary>A word access reaches one 16-bit register or up to two 8-bit ones.</summary>
    private (Register? Low, Register? High) Reached(int address, int bytes)
    {
        Register? low = At(address);
        Register? high = At(address + bytes - 1);
        return (low, high == low ? null : high);
    }

    private void FinishRead(Register register, int bytes, int lanes)
    {
        if (!Admit(register))
            return;
        if (register.Definition is { Readable: 0, Writable: not 0 })
        {
            _log.RelyOn(BusAssumptions.WriteOnlyValue);
            _log.Warn(
                BusWarnings.WriteOnlyRead,
                register.Name,
                $"{register} is write-only and reads as 0 here; keep a copy in RAM"
            );
        }

        // The TV peripherals restrict writes only.
        if (!MemoryMap.TvRegisters.Contains(register.Definition.Address))
            CheckWidth(register, bytes);
        register.NotifyRead(lanes);
    }

    private void Write(Register register, int bytes, int value, int lanes)
    {
        if (!Admit(register))
            return;
        if (
            bytes == 1
            && register.Definition.Access == AccessWidth.Word
            && MemoryMap.TvRegisters.Contains(register.Definition.Address)
        )
        {
            _log.RelyOn(BusAssumptions.DroppedByteWrite);
            _log.Warn(
                register.ByteWriteWarning,
                register.Name,
                $"byte write to {register} is dropped; write the whole word with MOV (MOVB, BSET and BCLR write bytes)"
            );
            return;
        }

        CheckWidth(register, bytes);
        if (register is { Definition.Writable: 0, IsTrigger: false })
            _log.Warn(BusWarnings.ReadOnlyWrite, register.Name, $"{register} is read-only; the write does nothing");
        register.Write(value, lanes);
    }

    /// <summary>Notes the first access to a register in the log. False, with a warning, if its block is off.</summary>
    private bool Admit(Register register)
    {
        if (!register.WasTouched)
        {
            register.WasTouched = true;
            _log.RelyOn(register.Definition);
            _log.RelyOn(BusAssumptions.WaitStates);
            if (!register.IsModelled)
            {
                _log.Warn(
                    BusWarnings.NotEmulated,
                    register.Name,
                    $"{register} only stores its value: nothing emulates what it does"
                );
            }
        }

        if (register.IsReachable)
            return true;
        _log.RelyOn(register.Gate!.WhileClosed);
        _log.Warn(
            BusWarnings.BlockOff,
            register.Definition.Block,
            $"{register} cannot be reached while its block is off; {register.Gate.Remedy}"
        );
        return false;
    }

    private void CheckWidth(Register register, int bytes)
    {
        var isWord = bytes == 2;
        var isRightWidth = register.Definition.Access switch
        {
            AccessWidth.Any => true,
            AccessWidth.Word => isWord,
            _ => !isWord,
        };
        if (isRightWidth || register.WidthWarning is not { } kind)
            return;

        var used = isWord ? "word" : "byte";
        var remedy = isWord ? "MOVB" : "MOV";
        _log.Warn(
            kind,
            register.Name,
            $"{register} is accessed by {used}, which the chip may not accept; use {remedy}"
        );
    }

    private readonly record struct Stored(
        [field: SavedAs("Value")] int Value,
        [field: SavedAs("WasTouched")] bool WasTouched
    );
}
