using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.History;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.Prompt;

internal static class RunCommands
{
    public static DebugCommand[] For(CommandLineDebugger debugger)
    {
        DebugCommand Moving(string names, string usage, string help, Action<Arguments> run) =>
            new(names, usage, help, run) { Moves = true };
        DebugCommand Stepping(string names, Stride stride, bool isBackward, string help) =>
            Moving(names, "[N]", help, arguments => Step(debugger, stride, isBackward, arguments));
        return
        [
            Moving("continue c", "[DURATION]", "Run until something stops it, or for that long", arguments =>
                Continue(debugger, arguments)
            ),
            Moving("run r", "[DURATION]", "Read the firmware again, and continue from power-on", arguments =>
            {
                debugger.Session.Reload();
                Continue(debugger, arguments);
            }),
            Moving("until u advance", "LOCATION", "Run to there", arguments => Until(debugger, arguments)),
            Stepping("step s", Stride.Line, false, "Run to the next source line"),
            Stepping("next n", Stride.LineOver, false, "The same, over calls"),
            Stepping("stepi si", Stride.Instruction, false, "Run one instruction"),
            Stepping("nexti ni", Stride.InstructionOver, false, "The same, over calls"),
            Stepping("finish fin", Stride.Out, false, "Run until this call or interrupt returns"),
            Stepping("scanline", Stride.ScanLine, false, "Run to the next HSYNC"),
            Stepping("field", Stride.Field, false, "Run to the next VSYNC"),
            Stepping(
                "reverse-continue rc",
                Stride.Continue,
                true,
                "Go back to the last breakpoint, or to the instruction that a watchpoint saw"
            ),
            Stepping("reverse-step rs", Stride.Line, true, "Go back a source line"),
            Stepping("reverse-next rn", Stride.LineOver, true, "The same, over calls"),
            Stepping("reverse-stepi rsi", Stride.Instruction, true, "Go back one instruction"),
            Stepping("reverse-nexti rni", Stride.InstructionOver, true, "The same, over calls"),
            Stepping("reverse-finish", Stride.Out, true, "Go back to the call or interrupt that led here"),
            Stepping("reverse-scanline", Stride.ScanLine, true, "Go back to the last HSYNC"),
            Stepping("reverse-field", Stride.Field, true, "Go back to the last VSYNC"),
            Moving("goto", "TIME", "Go to a time since power-on within the history, such as 1.5s", arguments =>
            {
                debugger.Session.Seek(Interval.Parse(arguments.Required("a time")).Ticks);
                debugger.Report(null);
            }),
            new("who-wrote", "ADDRESS", "Find the last store to it, and stay here", arguments =>
                WhoWrote(debugger, arguments)
            ),
        ];
    }

    private static void Continue(CommandLineDebugger debugger, Arguments arguments)
    {
        var motion = debugger.Session.Begin(
            Stride.Continue,
            arguments.Text.Length == 0 ? null : Duration.Parse(arguments.Text)
        );
        debugger.Report(debugger.Session.Run(motion, arguments.Cancellation));
    }

    private static void Until(CommandLineDebugger debugger, Arguments arguments)
    {
        var session = debugger.Session;
        var goal = new Breakpoint(BreakKind.Code, BreakCommands.Location(debugger, arguments.Required("a location")));
        session.Breakpoints.Add(goal, isNumbered: false);
        var stop = session.Run(session.Begin(Stride.Continue), arguments.Cancellation);
        session.Breakpoints.Remove(each => each == goal);
        debugger.Report(stop with { Hits = [.. stop.Hits.Where(hit => hit.Breakpoint != goal)] });
    }

    private static void Step(CommandLineDebugger debugger, Stride stride, bool isBackward, Arguments arguments)
    {
        var session = debugger.Session;
        var count = arguments.Text.Length == 0 ? 1 : Expression.Parse(arguments.Text, debugger.Debuggee).Evaluate();
        if (count < 1)
            throw new DebugException("the count must be at least 1");
        Stop stop;
        do
        {
            stop = isBackward
                ? session.Reverse(stride, arguments.Cancellation)
                : session.Run(session.Begin(stride), arguments.Cancellation);
        } while (
            --count > 0
            && stop.Kind == (stride == Stride.Continue ? StopKind.Breakpoint : StopKind.Arrived)
            && !arguments.Cancellation.IsCancellationRequested
        );

        if (stride is Stride.ScanLine or Stride.Field)
            debugger.Print($"Scan line {debugger.Debuggee.Raster!.Line}");
        debugger.Report(stop, byInstruction: stride is Stride.Instruction or Stride.InstructionOver);
    }

    private static void WhoWrote(CommandLineDebugger debugger, Arguments arguments)
    {
        var debuggee = debugger.Debuggee;
        var range = BreakpointBinder.RangeOf(arguments.Required("an address"), length: null, debuggee);
        if (
            new BackwardSearch(debuggee, debugger.Session.Breakpoints, arguments.Cancellation).FindStore(range)
            is not { } store
        )
        {
            debugger.Print(
                $"The CPU has not written {arguments.Text} since {ValueText.Seconds(debuggee.Timeline.Start)}"
            );
            return;
        }

        debugger.Print(
            $"{ValueText.Of(store.Value, 'x', 8 * store.Bytes)} was written to 0x{store.Address:X6} "
                + $"at {ValueText.Seconds(store.Tick)}, {debuggee.Machine.Cycles - store.Cycle} cycles ago, by"
        );
        debugger.ShowPlace(store.Pc, byInstruction: false);
    }
}
