using Mn102.Debugging.Inspection;
using Mn102.Emulation;
using Mn102.Files;
using Mn102.Toolchain.Sources;

namespace Mn102.Workbench;

/// <summary>What a build reports besides its machine.</summary>
internal sealed class BuildNotes
{
    /// <summary>The files that it read or looked for.</summary>
    public FileWatch Files { get; } = new([]);

    public List<Diagnostic> Warnings { get; } = [];
}

/// <param name="Build">Reads the firmware and the other files afresh, and gives a machine that is ready to run.</param>
internal sealed record WorkbenchOptions(Func<BuildNotes, Machine> Build)
{
    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; }

    /// <summary>Builds again and restarts when a file of the build changes.</summary>
    public bool Watches { get; init; }

    public bool StartsPaused { get; init; }

    public long HistoryBytes { get; init; } = DebugTarget.DefaultHistoryBytes;

    /// <summary>The text of a source file that is built into mn102, by its name; null for any other.</summary>
    public Func<string, string?> BuiltInSource { get; init; } = _ => null;

    /// <summary>Called for an error that is a bug of mn102. The workbench goes on.</summary>
    public Action<Exception> Failed { get; init; } = _ => { };
}
