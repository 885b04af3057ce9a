using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Setup;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Registers;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Breakpoints;

/// <summary>Looks up what a breakpoint names in the present firmware.</summary>
internal static class BreakpointBinder
{
    /// <summary>The addresses that FILE:LINE or an address expression stands for.</summary>
    public static int[] Locate(string location, Debuggee debuggee, bool isFileOnDisk = false)
    {
        if (FileLine.Parse(location) is not { } fileLine)
            return [DebugExpression.ParseAddress(location.TrimStart().TrimStart('*'), debuggee).Address];
        var names = isFileOnDisk
            ? SourceLookup.OnDisk(fileLine.File, debuggee)
            : SourceLookup.ByName(fileLine.File, debuggee);
        return debuggee.Map.AddressesOf(names, fileLine.Line);
    }

    public static void Bind(Breakpoint breakpoint, Debuggee debuggee)
    {
        var target = breakpoint.Target;
        breakpoint.BoundCondition = breakpoint.Condition is { } condition
            ? DebugExpression.Parse(condition, debuggee)
            : null;

        // This throws if the hit rule is malformed.
        breakpoint.StopsAt(1);
        switch (breakpoint.Kind)
        {
            case BreakKind.Code:
                breakpoint.Addresses = Locate(target, debuggee, breakpoint.IsFileOnDisk);
                break;
            case BreakKind.Warning:
                Require(target, DiagnosticCatalog.Warnings.Select(kind => kind.Code), "warning");
                break;
            case BreakKind.Interrupt:
                var groups = InterruptGroup.AllIn(debuggee.Machine.Options.Registers);
                Require(target, groups.Select(group => group.Name), "interrupt group");
                break;
            case BreakKind.ScanLine:
                if (debuggee.Raster is not { HasSync: true })
                    throw new DebugException("the board gives no HSYNC and VSYNC");
                breakpoint.Line = (int)debuggee.Evaluate(target);
                break;
            case BreakKind.UnwrittenRam:
                breakpoint.Range = MemoryMap.Ram;
                break;
            default:
                breakpoint.Range = RangeOf(target, breakpoint.Length, debuggee);
                break;
        }

        breakpoint.Problem = null;
    }

    /// <summary>
    /// The bytes of a register, a variable or an expression such as byte[a0]; for any other address, one word.
    /// </summary>
    public static AddressRange RangeOf(string target, int? length, Debuggee debuggee)
    {
        var expression = DebugExpression.ParseAddress(target, debuggee);
        var cell = expression.Locate?.Invoke();
        if (cell is { Range: null })
            throw new DebugException($"{target} is a register of the CPU; for what it points at, write [{target}]");

        var start = cell?.Range?.Start ?? expression.Address;
        var size = length ?? cell?.Range?.Length ?? DefaultSize(debuggee.Map.Find(target.Trim()), start);
        return size > 0 && size <= MemoryMap.Everything.End - start
            ? new AddressRange(start, start + size)
            : throw new DebugException($"{size} bytes from 0x{start:X6} are not within the address space");
    }

    /// <summary>The symbol's size if it has one; otherwise the bytes up to the end of the word.</summary>
    private static int DefaultSize(Symbol? symbol, int start) =>
        symbol is { Size: > 0 } ? symbol.Size : 2 - (start & 1);

    private static void Require(string name, IEnumerable<string> known, string noun)
    {
        if (name.Length > 0 && !known.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new DebugException($"there is no {noun} '{name}'{Spelling.HintOrList(name, known)}");
    }
}
