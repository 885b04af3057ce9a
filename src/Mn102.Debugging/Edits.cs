using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Pins;

namespace Mn102.Debugging;

/// <summary>
/// What a user can do to the machine from outside. Each is checked first, and then becomes part of the history.
/// </summary>
internal static class Edits
{
    public static long Assign(this DebugSession session, string target, string valueText)
    {
        var debuggee = session.Debuggee;
        var cell = DebugExpression.Parse(target, debuggee).Locate?.Invoke()
            ?? throw new DebugException(
                $"'{target.Trim()}' is not a register or variable; for memory, write byte[ADDR] or word[ADDR]"
            );
        var wanted = debuggee.Evaluate(valueText);
        var value = cell.Fit(wanted)
            ?? throw new DebugException($"{wanted} does not fit the {cell.Bits} bits of {target.Trim()}");
        if (cell is MemoryCell memory)
            session.Poke(memory.Address, BitConverter.GetBytes(value)[..memory.Bytes]);
        else
            session.Apply(() => cell.Write(value), cell.Range);
        return cell.Read();
    }

    public static void Poke(this DebugSession session, int address, byte[] bytes)
    {
        var debuggee = session.Debuggee;
        for (var at = address; at < address + bytes.Length; at++)
        {
            if (at is < 0 or > MemoryMap.AddressMask || !debuggee.Machine.Memory.IsRomOrRam(at))
                throw new DebugException($"0x{at:X6} is not ROM or RAM");
        }

        void Write()
        {
            for (var i = 0; i < bytes.Length; i++)
                debuggee.Machine.Memory.Poke(address + i, bytes[i]);
            debuggee.Ram.Mark(address, bytes.Length);
        }

        session.Apply(Write, new AddressRange(address, address + bytes.Length));
    }

    /// <summary>Assembles over the code at an address, and gives the number of bytes that were replaced.</summary>
    public static int Patch(this DebugSession session, int address, string instructions)
    {
        var bytes = Patcher.Assemble(session.Debuggee, address, instructions);
        session.Poke(address, bytes);
        return bytes.Length;
    }

    public static void PressRemote(this DebugSession session, string key, long holdTicks)
    {
        var remote = session.PartOf<RemoteControl>("ir-remote");
        var debuggee = session.Debuggee;
        var signal = remote.Key(key, "remote");
        session.Apply(() => remote.Send(signal, debuggee.Now, holdTicks));
    }

    public static void ReleaseRemote(this DebugSession session) =>
        session.Apply(session.PartOf<RemoteControl>("ir-remote").Release);

    /// <summary>Holds a front key or button down until the next call; null lets go of all.</summary>
    public static void HoldKey(this DebugSession session, string? key)
    {
        var parts = session.Debuggee.Machine.Parts.OfType<IKeys>().ToList();
        var owner = parts.Find(part => part.Keys.Contains(key, StringComparer.OrdinalIgnoreCase));
        if (key is not null && owner is null)
        {
            throw new DebugException(
                $"the board has no key '{key}'{Spelling.HintOrList(key, parts.SelectMany(part => part.Keys))}"
            );
        }
        session.Apply(() => parts.ForEach(part => part.Hold(part == owner ? key : null)));
    }

    public static void Send(this DebugSession session, byte[] bytes)
    {
        var uart = session.PartOf<UartTerminal>("uart");
        session.Apply(() => uart.Send(bytes));
    }

    /// <summary>A pulse on the reset pin.</summary>
    public static void Reset(this DebugSession session)
    {
        var probe = session.PinOf(PinTable.ResetPin).Probe;
        void Pulse()
        {
            probe.Set(Drive.Low);
            probe.Set(Drive.None);
            session.Debuggee.Calls.Top = null;
        }

        session.Apply(Pulse, MemoryMap.Everything);
    }

    public static Pin PinOf(this DebugSession session, string name)
    {
        var pins = session.Debuggee.Machine.Pins ?? throw new DebugException("the bare core has no pins");
        return pins.Find(PinName.Parse(name), name);
    }

    private static T PartOf<T>(this DebugSession session, string type) =>
        session.Debuggee.Machine.Parts.OfType<T>().FirstOrDefault()
        ?? throw new DebugException($"the board has no part of type {type}");
}
