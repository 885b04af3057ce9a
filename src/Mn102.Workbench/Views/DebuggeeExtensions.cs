using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

/// <summary>The look-ups that several views share.</summary>
internal static class DebuggeeExtensions
{
    public static CodeAddress CodeAddressOf(this Debuggee debuggee, int address)
    {
        var symbol = debuggee.Map.Near(address);
        if (debuggee.Map.LineAt(address) is not { } line)
            return new CodeAddress(address, symbol, File: null, Line: null);
        var fileIndex = debuggee.Map.Files.TakeWhile(file => file != line.File).Count();
        return new CodeAddress(address, symbol, fileIndex, line.Line);
    }

    public static string SourceFileAt(this Debuggee debuggee, int index) =>
        debuggee.Map.Files.ElementAtOrDefault(index)
        ?? throw new DebugException("the firmware has no such source file");

    public static ChipInspector RequireChip(this Debuggee debuggee) =>
        debuggee.Machine.Chip ?? throw new DebugException("the bare core has no peripherals");
}
