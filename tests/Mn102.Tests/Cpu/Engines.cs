using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;

namespace Mn102.Tests.Cpu;

/// <summary>The ways to run guest code, each with nothing on the pins.</summary>
internal static class Engines
{
    public static MachineOptions Default { get; } = new() { Board = BoardDefinition.None };

    public static MachineOptions Interpreter { get; } = Default with { Engine = Engine.Interpreter };

    /// <summary>Compiles all code before it first runs.</summary>
    public static MachineOptions Eager { get; } = Default with { Jit = JitSettings.Eager };

    /// <summary>Chooses regions as the default does, but after a few hundred cycles and without a thread.</summary>
    public static MachineOptions Hasty { get; } =
        Default with
        {
            Jit = new JitSettings
            {
                InBackground = false,
                QuietCycles = 0,
                SampleCycles = 61,
                HotSamples = 8,
            },
        };
}

/// <summary>A class of tests that has a subclass for each engine.</summary>
public abstract class EngineTests(MachineOptions engine)
{
    private protected Bench Start(string main, string handler = "nop", ChipModel? chip = null) =>
        new($".include \"mn102.inc\"\n{main}", handler, engine with { Chip = chip ?? engine.Chip });
}
