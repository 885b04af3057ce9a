using Mn102.Emulation;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Scenarios.Context;

internal sealed record RunnerOptions
{
    public required Func<RegisterMap, FirmwareImage> BuiltInFirmware { get; init; }

    /// <summary>What a scenario does not set itself.</summary>
    public MachineOptions Machine { get; init; } = new();

    public int Jobs { get; init; } = Environment.ProcessorCount;

    public bool UpdateScreenshots { get; init; }

    /// <summary>
    /// Where a failure leaves its files; null for beside the scenario or picture that they are about.
    /// </summary>
    public string? ArtifactFolder { get; init; }
}
