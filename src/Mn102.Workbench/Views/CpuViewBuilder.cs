using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Prompt;
using Mn102.Hardware.Instructions;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

internal static class CpuViewBuilder
{
    private const int MostFrames = 64;
    private const int MostAddressesOfBreakpoint = 64;

    private static readonly string[] PointerRegisters = ["a0", "a1", "a2", "a3", "pc"];

    public static CpuView Build(LiveMachine live)
    {
        var debuggee = live.Debuggee;
        var psw = debuggee.Machine.Cpu.StatusWord;
        var breakpoints = live.Session.Breakpoints.All.Where(each => each.Id > 0);
        return new CpuView(
            Registers: [.. Registers(debuggee)],
            Flags: [.. Flags(psw)],
            InterruptMask: (psw & Psw.IM) >> Psw.IMShift,
            Cycles: debuggee.Machine.Cycles,
            Frames: [.. Calls(debuggee)],
            Breakpoints: [.. breakpoints.Select(each => InfoOf(each, debuggee))],
            Displays: [.. live.Console.Displays.Select(text => new DisplayInfo(text, Evaluate(text, debuggee) ?? "?"))]
        );
    }

    /// <summary>Null if the expression has no value here.</summary>
    public static string? Evaluate(string text, Debuggee debuggee)
    {
        try
        {
            return ValueText.Of(DebugExpression.Parse(text, debuggee).Evaluate());
        }
        catch (Exception error) when (DebugException.Explain(error) is not null)
        {
            return null;
        }
    }

    private static IEnumerable<CpuRegisterInfo> Registers(Debuggee debuggee)
    {
        foreach (var (name, cell) in RegisterView.OfCpu(debuggee))
        {
            var value = cell.Read();
            var pointsAt = PointerRegisters.Contains(name) ? NameNear((int)value, debuggee) : null;
            yield return new CpuRegisterInfo(name, cell.Bits, value, pointsAt);
        }
    }

    private static string? NameNear(int address, Debuggee debuggee) =>
        debuggee.RegisterAt(address)?.Name ?? debuggee.Map.Near(address);

    private static IEnumerable<FlagInfo> Flags(int psw)
    {
        FlagInfo Flag(string name, int mask) => new(name, mask, IsSet: (psw & mask) != 0);
        return Psw.FlagNames.Select((name, bit) => Flag(name, 1 << bit)).Append(Flag("IE", Psw.IE));
    }

    private static IEnumerable<CallInfo> Calls(Debuggee debuggee) =>
        from frame in debuggee.Backtrace().Take(MostFrames)
        let address = debuggee.CodeAddressOf(frame.Address)
        select new CallInfo(address, frame.Inner?.Interrupt, frame.Inner?.IsGuessed ?? false);

    private static BreakpointInfo InfoOf(Breakpoint breakpoint, Debuggee debuggee)
    {
        var isInCode = breakpoint is { Kind: BreakKind.Code, Problem: null };
        var addresses = isInCode ? breakpoint.Addresses.Take(MostAddressesOfBreakpoint) : [];
        return new BreakpointInfo(
            breakpoint.Id,
            breakpoint.IsEnabled,
            breakpoint.Hits,
            breakpoint.Condition,
            Text: BreakCommands.Describe(breakpoint, debuggee),
            Places: [.. addresses.Select(debuggee.CodeAddressOf)]
        );
    }
}
