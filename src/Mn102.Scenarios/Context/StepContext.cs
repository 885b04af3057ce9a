using System.Globalization;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Instruments;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Scenarios.Context;

/// <summary>A scenario's machine, with the instruments that its steps share.</summary>
internal sealed class StepContext(
    Machine machine,
    FirmwareImage image,
    RegisterMap registers,
    RunnerOptions options,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Dictionary<object, Transcript> _transcripts = [];
    private readonly List<IDisposable> _instruments = [];

    public Machine Machine => machine;

    public FirmwareImage Image => image;

    public RegisterMap Registers => registers;

    public RunnerOptions Options => options;

    public Scheduler Scheduler => machine.Scheduler;

    /// <summary>What to tell the user even though the scenario passes.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>Where, and after how many instructions, the last run-until step ended.</summary>
    public (int Address, long Instructions) LastStop { get; set; } = (-1, 0);

    public string Whereabouts =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{machine.Seconds:0.######} s, PC {image.Locate(machine.Registers.Pc)}"
        );

    public IEnumerable<string> WarningLines =>
        machine.Warnings.Select(warning =>
            $"warning [{warning.Code}] at {warning.Location ?? $"0x{warning.Pc:X6}"}: {warning.Message}"
        );

    public int Address(string text, FilePosition position) =>
        AddressText.Address(position.ToString(), text, image, registers);

    /// <param name="name">A symbol of the firmware wins over a register of that name.</param>
    /// <param name="size">The bytes of a number in memory.</param>
    /// <param name="position">Where it is asked for.</param>
    public Cell Cell(string name, int? size, FilePosition position)
    {
        var isVariable = image.Symbols.Any(symbol => symbol.Name == name && !symbol.IsConstant);
        var cell = isVariable ? null : machine.FindCell(name, position.ToString());
        if (cell is not null)
            return size is null ? cell : throw position.Error($"{name} has a size of its own; leave out 'size'");

        var address = Address(name, position);
        if (machine.Memory.IsRomOrRam(address))
            return new MemoryCell(machine.Memory, address, size ?? 2);
        var register = registers.Registers.FirstOrDefault(each => each.Address == address);
        if (machine.Chip is null || register is null)
            throw position.Error($"there is no memory or register at {name} (0x{address:X6})");
        return machine.Chip.Cell(register);
    }

    /// <summary>
    /// The path for a file that a failure leaves: the given one, unless a folder for such files is set.
    /// </summary>
    public string ArtifactPath(string beside) =>
        options.ArtifactFolder is { } folder ? Path.Combine(folder, Path.GetFileName(beside)) : beside;

    public Pin Pin(PinName name, FilePosition position) =>
        (machine.Pins ?? throw position.Error("the bare core has no pins")).Find(name, position.ToString());

    /// <param name="name">Null for the first of its kind.</param>
    /// <param name="kind">What the user knows the type as.</param>
    /// <param name="position">Where it is asked for.</param>
    public T Part<T>(string? name, string kind, FilePosition position)
    {
        List<BoardPart> parts = [.. machine.Parts.Where(part => part is T)];
        if (parts.Find(part => name is null || name.Equals(part.Name, StringComparison.OrdinalIgnoreCase)) is T found)
            return found;
        var which = name is null ? "" : $" '{name}'{Spelling.HintOrList(name, parts.Select(part => part.Name))}";
        throw position.Error($"the board has no {kind}{which}");
    }

    /// <summary>One letter for each byte that the terminal has received since power-on.</summary>
    public Transcript TranscriptOf(UartTerminal uart) =>
        TranscriptOf(uart, transcript => uart.Received += value => transcript.Add($"{(char)value}"));

    /// <summary>The words of an <see cref="I2cAnalyser"/> since power-on.</summary>
    public Transcript TranscriptOf(Pin sda, Pin scl) =>
        TranscriptOf((sda, scl), transcript => _instruments.Add(new I2cAnalyser(sda, scl, transcript.Add)));

    public void Wait(Duration duration) => RunUntil(() => false, duration, pollTicks: null);

    public void Wait(long ticks) => Wait(Duration.FromTicks(ticks));

    /// <summary>Runs until a condition holds, and tells whether it came to that in time.</summary>
    /// <param name="holds">Asked at the start and the end, whenever the run is asked to stop, and at each poll.</param>
    /// <param name="limit">The longest to run.</param>
    /// <param name="pollTicks">
    /// The ticks between polls; null if every change of the answer asks the run to stop.
    /// </param>
    /// <param name="until">An address to stop at too.</param>
    public bool RunUntil(Func<bool> holds, Duration limit, long? pollTicks, int? until = null)
    {
        var deadline = Deadline.After(limit, Scheduler);
        while (!holds())
        {
            if (deadline.HasPassed || (deadline.NeedsTheClock && machine.Control.IsAsleepForGood))
                return false;
            var portion = pollTicks is { } ticks ? deadline.Portion(ticks).Portion : deadline.Remaining;
            var stop = machine.Control.Run(portion, until, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (stop is StopReason.Until or StopReason.Asleep)
                return stop == StopReason.Until;
        }

        return true;
    }

    public void Dispose() => _instruments.ForEach(instrument => instrument.Dispose());

    private Transcript TranscriptOf(object source, Action<Transcript> connect)
    {
        if (!_transcripts.TryGetValue(source, out var transcript))
        {
            transcript = new Transcript(machine.Control.RequestStop);
            _transcripts[source] = transcript;
            connect(transcript);
        }

        return transcript;
    }
}
