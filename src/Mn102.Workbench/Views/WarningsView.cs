using Mn102.Emulation.Setup;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Views;

internal static class WarningsView
{
    private static readonly Dictionary<string, string> Statements = DiagnosticCatalog.Assumptions.ToDictionary(
        assumption => assumption.Name,
        assumption => assumption.Statement
    );

    public static object Of(Station station)
    {
        var debuggee = station.Session.Debuggee;
        var files = debuggee.Map.Files.ToList();
        var inferred = debuggee.Machine.Inferred;
        return new
        {
            Warnings = debuggee.Machine.Log.Entries.Select(entry => new
            {
                entry.Kind.Code,
                entry.Kind.IsNote,
                entry.Text,
                entry.Count,
                Place = Place.Of(entry.Pc, debuggee),
            }),
            BuildWarnings = station.Loader.Warnings.Select(warning => new
            {
                Text = warning.Cause,
                Location = warning.Location.ToString(),
                File = files.IndexOf(warning.Location.Line.File.Name) is >= 0 and var index ? index : (int?)null,
                Line = warning.Location.Line.Number,
            }),
            InferredRegisters = inferred.Where(name => !Statements.ContainsKey(name)),
            Assumptions = inferred
                .Where(Statements.ContainsKey)
                .Select(name => new { name, Statement = Statements[name] }),
        };
    }
}
