using System.Text;
using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Hardware;
using Mn102.Workbench.Views;

namespace Mn102.Workbench.Live;

/// <summary>The requests that change something.</summary>
internal static class Commands
{
    private const int HighestPercent = 1000,
        LowestPercent = 5;

    public static Dictionary<string, Action<Request>> For(Station station)
    {
        var session = station.Session;
        var transport = station.Transport;
        return new()
        {
            [Request.Pause] = _ => transport.Pause(),
            ["go"] = request => transport.Go(StrideOf(request.Fields)),
            ["back"] = request => GoBack(station, StrideOf(request.Fields), request.Cancellation),
            ["runTo"] = request => transport.RunTo(LocationOf(request.Fields, session.Debuggee)),
            ["seek"] = request => Seek(station, request.Fields.Number("tick") ?? 0),
            ["speed"] = request => transport.Speed = SpeedOf(request.Fields),
            ["reset"] = _ => session.Reset(),
            ["restart"] = _ => station.Restart(),
            ["repeatCaptions"] = _ => station.RepeatCaptions(),
            ["push"] = request =>
                station.Fingers.Push(
                    request.Fields.RequiredText("key"),
                    request.Fields.Flag("isFront") ?? false,
                    request.Owner
                ),
            ["lift"] = request => station.Fingers.Lift(request.Owner),
            ["hide"] = request =>
                station.HiddenLayers = (ScreenLayers)request.Fields.Number("layers", 0, (int)ScreenLayers.All),
            ["send"] = request => Send(session, request.Fields),
            ["assign"] = request =>
                session.Assign(request.Fields.RequiredText("target"), request.Fields.RequiredText("value")),
            ["poke"] = request =>
                session.Poke(
                    request.Fields.Number("address", 0, MemoryMap.AddressMask),
                    [(byte)request.Fields.Number("value", 0, 255)]
                ),
            ["break"] = request => ToggleBreakpoint(session, LocationOf(request.Fields, session.Debuggee)),
            ["watch"] = request => ToggleWatchpoint(session, request.Fields),
            ["enable"] = request => Enable(session, request.Fields),
            ["delete"] = request => session.Breakpoints.Remove(BreakpointOf(session, request.Fields).Equals),
            ["command"] = request => station.Prompt.Enter(request.Fields.RequiredText("line"), request.Cancellation),
        };
    }

    private static StepKind StrideOf(JsonFields fields) =>
        fields.RequiredText("stride") is var name && Enum.GetNames<StepKind>().Contains(name)
            ? Enum.Parse<StepKind>(name)
            : throw new DebugException($"there is no stride '{name}'");

    /// <summary>0 is as fast as possible.</summary>
    private static double SpeedOf(JsonFields fields) =>
        fields.Number("percent", 0, HighestPercent) is var percent and (0 or >= LowestPercent)
            ? percent / 100.0
            : throw new DebugException($"the lowest speed is {LowestPercent}%");

    /// <summary>A line of one of the image's files, which the page knows by number; or an address.</summary>
    private static string LocationOf(JsonFields fields, Debuggee debuggee) =>
        fields.Has("file")
            ? $"{CodeViews.FileOf(fields, debuggee)}:{fields.Number("line", 1, int.MaxValue)}"
            : $"0x{fields.Number("address", 0, MemoryMap.AddressMask):X6}";

    private static void GoBack(Station station, StepKind stride, CancellationToken cancellation) =>
        station.Transport.Jump(() => station.Session.Reverse(stride, cancellation));

    private static void Seek(Station station, long tick) =>
        station.Transport.Jump(() =>
        {
            station.Session.Seek(tick);
            return new Stop(StopKind.Arrived);
        });

    private static void Send(DebugSession session, JsonFields fields)
    {
        var name = fields.RequiredText("terminal");
        var text = fields.RequiredText("text");
        var uart = session.Debuggee.Machine.Parts.OfType<UartTerminal>().FirstOrDefault(part => part.Name == name)
            ?? throw new DebugException($"the board has no terminal '{name}'");
        if (text.Any(letter => letter > byte.MaxValue))
            throw new DebugException("the terminal sends only Latin-1, a byte for each letter");
        if (uart.Backlog + text.Length > Limits.UnsentBytes)
            throw new DebugException($"no more than {Limits.UnsentBytes} bytes can wait to be sent");
        session.Apply(() => uart.Send(Encoding.Latin1.GetBytes(text)));
    }

    private static void ToggleBreakpoint(DebugSession session, string location)
    {
        var addresses = BreakpointBinder.Locate(location, session.Debuggee);
        Toggle(session, new Breakpoint(BreakKind.Code, location), each =>
            each.Problem is null && each.Addresses.Intersect(addresses).Any()
        );
    }

    private static void ToggleWatchpoint(DebugSession session, JsonFields fields)
    {
        var target = fields.RequiredText("target");
        var range = BreakpointBinder.RangeOf(target, length: null, session.Debuggee);
        Toggle(session, new Breakpoint(BreakKind.Write, target), each =>
            each.Kind == BreakKind.Write && each.Range == range
        );
    }

    private static void Toggle(DebugSession session, Breakpoint added, Func<Breakpoint, bool> isAlike)
    {
        var breakpoints = session.Breakpoints;
        if (breakpoints.All.Any(each => each.Id > 0 && isAlike(each)))
        {
            breakpoints.Remove(each => each.Id > 0 && isAlike(each));
            return;
        }

        Limits.CheckRoomIn(breakpoints);
        breakpoints.Add(added);
    }

    private static void Enable(DebugSession session, JsonFields fields)
    {
        BreakpointOf(session, fields).IsEnabled = fields.Flag("isEnabled") ?? true;
        session.Breakpoints.Arm();
    }

    private static Breakpoint BreakpointOf(DebugSession session, JsonFields fields) =>
        fields.Number("breakpoint", 1, int.MaxValue) is var id
        && session.Breakpoints.All.FirstOrDefault(each => each.Id == id) is { } found
            ? found
            : throw new DebugException($"there is no breakpoint {id}");
}
