using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Bus;

/// <summary>A write by the CPU, after the register has taken it.</summary>
/// <param name="Old">What the register held before.</param>
/// <param name="Written">What the CPU sent, unwritable bits included.</param>
internal readonly record struct RegisterWrite(int Old, int Written);

/// <summary>A condition under which a block's registers cannot be reached.</summary>
/// <param name="IsOpen">Whether they can now.</param>
/// <param name="Remedy">What the firmware must do first.</param>
/// <param name="WhileClosed">The guess at what an access does meanwhile.</param>
internal sealed record RegisterGate(Func<bool> IsOpen, string Remedy, Assumption WhileClosed);

/// <summary>
/// The live value of one row of the register map. A block claims the register and says here how it reacts to the CPU:
/// it subscribes to the events, and sets <see cref="Source"/> if the value is worked out from the clock.
/// </summary>
internal sealed class Register(RegisterDefinition definition)
{
    /// <summary>A write is about to happen: the last moment to bring a block up to date under the old value.</summary>
    public event Action? Writing;

    public event Action<RegisterWrite>? Written;

    /// <summary>A read by the CPU, never by a debugger: the place for side effects.</summary>
    public event Action? ReadByCpu;

    public RegisterDefinition Definition => definition;

    public string Name => definition.Name;

    /// <summary>All bits as the hardware sees them. Setting it is not a CPU write.</summary>
    public int Value { get; set; } = definition.Reset ?? 0;

    /// <summary>Works out the value on demand, in place of <see cref="Value"/>. It must change nothing.</summary>
    public Func<int>? Source { get; set; }

    public RegisterGate? Gate { get; set; }

    /// <summary>What an access of the wrong width gets; null where any width is accepted.</summary>
    public WarningKind? WidthWarning { get; set; } = BusWarnings.RegisterWidth;

    /// <summary>What a byte write gets if the register is one of those that drop them.</summary>
    public WarningKind ByteWriteWarning { get; set; } = BusWarnings.ByteWrite;

    /// <summary>
    /// False for a register that no block has claimed, such as one that a user has added: it only stores its value.
    /// </summary>
    public bool IsModelled { get; set; }

    /// <summary>It stores no bit, but a write to it sets something off.</summary>
    public bool IsTrigger { get; set; }

    /// <summary>The CPU has accessed it, so the run's log already knows of it.</summary>
    public bool WasTouched { get; set; }

    /// <summary>During <see cref="ReadByCpu"/>: the bits of the byte or word that is read.</summary>
    public int LanesBeingRead { get; private set; }

    public bool IsReachable => Gate?.IsOpen() ?? true;

    /// <summary>
    /// Only a write or an alarm can change it and no block hears of a read, so a loop that polls it can be skipped.
    /// </summary>
    public bool IsSafeToPoll => Source is null && ReadByCpu is null && Gate is null;

    public Field this[string field] => new(this, definition[field]);

    public int Peek() => IsReachable ? (Source?.Invoke() ?? Value) & definition.Readable : 0;

    /// <summary>What a debugger shows: write-only bits too, and whether or not the block is on.</summary>
    public int Inspect() => (Source?.Invoke() ?? Value) & (definition.Readable | definition.Writable);

    public void NotifyRead(int lanes)
    {
        LanesBeingRead = lanes;
        ReadByCpu?.Invoke();
    }

    /// <summary>A CPU write to the bits of <paramref name="lanes"/>: one byte of the register, or all of it.</summary>
    public void Write(int value, int lanes)
    {
        Writing?.Invoke();
        var old = Value;
        var changing = lanes & definition.Writable;
        Value = (old & ~changing) | (value & changing);
        Written?.Invoke(new RegisterWrite(old, (old & ~lanes) | (value & lanes)));
    }

    public void Reset() => Value = definition.Reset ?? 0;

    public override string ToString() => Name;
}
