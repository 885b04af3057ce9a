using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Prompt;
using Mn102.Hardware.Instructions;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Views;

/// <summary>What stands beside the code: registers, calls, breakpoints and the expressions of <c>display</c>.</summary>
internal static class CpuView
{
    private const int MostFrames = 64,
        MostPlaces = 64;

    public static object Of(Station station)
    {
        var debuggee = station.Session.Debuggee;
        var psw = debuggee.Machine.Cpu.StatusWord;
        return new
        {
            Registers = RegisterView
                .OfCpu(debuggee)
                .Select(each => new
                {
                    each.Name,
                    each.Cell.Bits,
                    Value = each.Cell.Read(),
                    PointsAt = each.Name[0] is 'a' or 'p' && each.Name != "psw" && (int)each.Cell.Read() is var address
                        ? debuggee.RegisterAt(address)?.Name ?? debuggee.Map.Near(address)
                        : null,
                }),
            Flags = Psw
                .FlagNames.Select((name, bit) => (name, mask: 1 << bit))
                .Append((name: "IE", mask: Psw.IE))
                .Select(flag => new
                {
                    flag.name,
                    flag.mask,
                    IsSet = (psw & flag.mask) != 0,
                }),
            InterruptMask = (psw & Psw.IM) >> Psw.IMShift,
            debuggee.Machine.Cycles,
            Frames = debuggee
                .Backtrace()
                .Take(MostFrames)
                .Select(frame => new
                {
                    Place = Place.Of(frame.Address, debuggee),
                    frame.Inner?.Interrupt,
                    IsGuessed = frame.Inner?.IsGuessed ?? false,
                }),
            Breakpoints = station
                .Session.Breakpoints.All.Where(each => each.Id > 0)
                .Select(each => new
                {
                    each.Id,
                    each.IsEnabled,
                    each.Hits,
                    each.Condition,
                    Text = BreakCommands.Describe(each, debuggee),
                    Places = each is { Kind: BreakKind.Code, Problem: null }
                        ? each.Addresses.Take(MostPlaces).Select(address => Place.Of(address, debuggee))
                        : [],
                }),
            Displays = station.Prompt.Displays.Select(text => new { text, Value = Evaluate(text, debuggee) ?? "?" }),
        };
    }

    /// <summary>Null if it has no value here.</summary>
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
}
