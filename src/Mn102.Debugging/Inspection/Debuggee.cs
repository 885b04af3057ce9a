using Mn102.Debugging.Code;
using Mn102.Debugging.History;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Emulation.Inspection;
using Mn102.Hardware.Registers;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Inspection;

/// <summary>One machine, with all that the debugger knows of it. A reload replaces it whole.</summary>
internal sealed class Debuggee
{
    public Debuggee(Machine machine, DebugTarget target)
    {
        Machine = machine;
        Map = new ProgramMap(machine.Image);
        Code = new CodeView(machine, Map);
        Sources = new SourceFinder(machine.Image, target.BuiltInSource, target.ReadsSourceFromDisk);
        Calls = new CallTracker(machine);
        Ram = new WrittenRam(machine);
        Raster = machine.Chip?.Raster;
        Timeline = new Timeline(machine, Calls, Ram, target.HistoryBytes);
    }

    /// <summary>An expression has a number that the user may have meant in another radix.</summary>
    public event Action<TypedNumber>? AmbiguousNumberRead;

    public Machine Machine { get; }

    public ProgramMap Map { get; }

    public CodeView Code { get; }

    public SourceFinder Sources { get; }

    public CallTracker Calls { get; }

    public WrittenRam Ram { get; }

    /// <summary>Null on the bare core.</summary>
    public Raster? Raster { get; }

    public Timeline Timeline { get; }

    public long Now => Machine.Scheduler.Now;

    public int Pc => Machine.Cpu.Pc;

    /// <summary>What the last access that a watchpoint saw read or wrote.</summary>
    public int AccessedValue { get; set; }

    public IReadOnlyList<RegisterDefinition> Registers =>
        Machine.Chip is not null ? Machine.Options.Registers.Registers : [];

    public void ReportAmbiguous(TypedNumber number) => AmbiguousNumberRead?.Invoke(number);

    public RegisterDefinition? FindRegister(string name) =>
        Machine.Chip is not null ? Machine.Options.Registers.Find(name) as RegisterDefinition : null;

    public RegisterDefinition? RegisterAt(int address) => Machine.Chip?.RegisterAt(address);

    /// <summary>A variable's memory: as many bytes as its size if that is 1 to 4, and otherwise a word.</summary>
    public MemoryCell VariableOf(Symbol symbol) =>
        new(Machine.Memory, symbol.Address, symbol.Size is >= 1 and <= 4 ? symbol.Size : 2);

    /// <summary>The PC, and then each call or interrupt that led there, with the frame that it made.</summary>
    public IEnumerable<(int Address, Frame? Inner)> Backtrace()
    {
        yield return (Pc, null);
        for (var frame = Calls.Top; frame is not null; frame = frame.Outer)
            yield return (frame.Site, frame);
    }
}
