using Mn102.Emulation.Setup;
using Mn102.Toolchain.Sources;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

internal static class WarningsViewBuilder
{
    private static readonly Dictionary<string, string> Statements = DiagnosticCatalog.Assumptions.ToDictionary(
        assumption => assumption.Name,
        assumption => assumption.Statement
    );

    public static WarningsView Build(LiveMachine live)
    {
        var debuggee = live.Debuggee;
        var files = debuggee.Map.Files.ToList();
        var warnings =
            from entry in debuggee.Machine.Log.Entries
            let address = debuggee.CodeAddressOf(entry.Pc)
            select new RunWarningInfo(entry.Kind.Code, entry.Kind.IsNote, entry.Text, entry.Count, address);

        // The machine lists the names of inferred registers and of assumptions together.
        var inferred = debuggee.Machine.Inferred;
        var assumed = inferred.Where(Statements.ContainsKey);
        return new WarningsView(
            Warnings: [.. warnings],
            BuildWarnings: [.. live.Loader.Warnings.Select(warning => InfoOf(warning, files))],
            InferredRegisters: [.. inferred.Where(name => !Statements.ContainsKey(name))],
            Assumptions: [.. assumed.Select(name => new AssumptionInfo(name, Statements[name]))]
        );
    }

    private static BuildWarningInfo InfoOf(Diagnostic warning, List<string> files)
    {
        var line = warning.Location.Line;
        var index = files.IndexOf(line.File.Name);
        return new BuildWarningInfo(warning.Cause, warning.Location.ToString(), index >= 0 ? index : null, line.Number);
    }
}
