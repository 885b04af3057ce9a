using Mn102.Debugging.Inspection;

namespace Mn102.Workbench.Views;

/// <summary>An address, with what the image knows of it. The file is a number, as the page may name none.</summary>
internal sealed record Place(int Address, string? Symbol, int? File, int? Line)
{
    public static Place Of(int address, Debuggee debuggee) =>
        debuggee.Map.LineAt(address) is { } line
            ? new(
                address,
                debuggee.Map.Near(address),
                debuggee.Map.Files.TakeWhile(file => file != line.File).Count(),
                line.Line
            )
            : new(address, debuggee.Map.Near(address), null, null);
}
