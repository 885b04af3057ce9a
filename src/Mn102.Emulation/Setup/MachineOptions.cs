using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation;

/// <summary>What a <see cref="Machine"/> is built from. The defaults give an MN102H75K in the reference TV.</summary>
public sealed record MachineOptions
{
    /// <summary>The part number.</summary>
    public ChipModel Chip { get; init; } = ChipModel.Mn102H75K;

    /// <summary>What the pins are connected to. <see cref="ChipModel.Core"/> has no pins and ignores it.</summary>
    public BoardDefinition Board { get; init; } = BoardDefinition.ReferenceTv;

    /// <summary>A picture and captions in place of the board's own.</summary>
    public Programme Programme { get; init; } = new();

    /// <summary>How <see cref="Machine.ScreenText"/> reads the firmware's font.</summary>
    public CharacterMap Characters { get; init; } = CharacterMap.Default;

    /// <summary>The register map, with any corrections.</summary>
    public RegisterMap Registers { get; init; } = RegisterMap.Default;

    /// <summary>How guest code is executed.</summary>
    public Engine Engine { get; init; } = Engine.Compiled;

    internal JitSettings Jit { get; init; } = JitSettings.Default;

    /// <summary>
    /// The watchdog's period in machine cycles, in place of the assumed one. It also times the wait after STOP.
    /// </summary>
    public int? WatchdogCycles
    {
        get;
        init =>
            field = value is null or > 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), "The period must be positive.");
    }

    /// <summary>Tests use other values than the assumed ones, to show that correcting those would work.</summary>
    internal WaitStates WaitStates { get; init; } = BusAssumptions.WaitStates.Value;

    internal ChipOptions ForChip() =>
        new(Chip, Registers, Engine == Engine.Compiled ? Jit : null, WatchdogCycles, WaitStates);
}
