using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.Prompt;

internal static class RunCommands
{
    public static PromptCommand[] For(CommandLineDebugger debugger)
    {
        PromptCommand Moving(string names, string usage, string help, Action<Arguments> run) =>
            new(names, usage, help, run) { Moves = true };
        PromptCommand Stepping(string names, StepKind stepKind, bool isBackward, string help) =>
            Moving(names, "[N]", help, arguments => Step(debugger, stepKind, isBackward, arguments));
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
            Stepping("step s", StepKind.Line, false, "Run to the next source line"),
            Stepping("next n", StepKind.LineOver, false, "The same, over calls"),
            Stepping("stepi si", StepKind.Instruction, false, "Run one instruction"),
            Stepping("nexti ni", StepKind.InstructionOver, false, "The same, over calls"),
            Stepping("finish fin", StepKind.Out, false, "Run until this call or interrupt returns"),
            Stepping("scanline", StepKind.ScanLine, false, "Run to the next HSYNC"),
            Stepping("field", StepKind.Field, false, "Run to the next VSYNC"),
            Stepping(
                "reverse-continue rc",
                StepKind.Continue,
                true,
                "Go back to the last breakpoint, or to the instruction that a watchpoint saw"
            ),
            Stepping("reverse-step rs", StepKind.Line, true, "Go back a source line"),
            Stepping("reverse-next rn", StepKind.LineOver, true, "The same, over calls"),
            Stepping("reverse-stepi rsi", StepKind.Instruction, true, "Go back one instruction"),
            Stepping("reverse-nexti rni", StepKind.InstructionOver, true, "The same, over calls"),
            Stepping("reverse-finish", StepKind.Out, true, "Go back to the call or interrupt that led here"),
            Stepping("reverse-scanline", StepKind.ScanLine, true, "Go back to the last HSYNC"),
            Stepping("reverse-field", StepKind.Field, true, "Go back to the last VSYNC"),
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
        var plan = debugger.Session.Begin(
            StepKind.Continue,
            arguments.Text.Length == 0 ? null : Duration.Parse(arguments.Text)
        );
        debugger.Report(debugger.Session.Run(plan, arguments.Cancellation));
    }

    private static void Until(CommandLineDebugger debugger, Arguments arguments)
    {
        var session = debugger.Session;
        var goal = new Breakpoint(BreakKind.Code, BreakCommands.Location(debugger, arguments.Required("a location")));
        session.Breakpoints.Add(goal, isNumbered: false);
        var stop = session.Run(session.Begin(StepKind.Continue), arguments.Cancellation);
        session.Breakpoints.Remove(each => each == goal);
        debugger.Report(stop with { Hits = [.. stop.Hits.Where(hit => hit.Breakpoint != goal)] });
    }

    private static void Step(CommandLineDebugger debugger, StepKind stepKind, bool isBackward, Arguments arguments)
    {
        var session = debugger.Session;
        var count =
            arguments.Text.Length == 0 ? 1 : DebugExpression.Parse(arguments.Text, debugger.Debuggee).Evaluate();
        if (count < 1)
            throw new DebugException("the count must be at least 1");
        Stop stop;
        do
        {
            stop = isBackward
                ? session.Reverse(stepKind, arguments.Cancellation)
                : session.Run(session.Begin(stepKind), arguments.Cancellation);
        } while (
            --count > 0
            && stop.Kind == (stepKind == StepKind.Continue ? StopKind.Breakpoint : StopKind.Arrived)
            && !arguments.Cancellation.IsCancellationRequested
        );

        if (stepKind is StepKind.ScanLine or StepKind.Field)
            debugger.Print($"Scan line {debugger.Debuggee.Raster!.Line}");
        debugger.Report(stop, byInstruction: stepKind is StepKind.Instruction or StepKind.InstructionOver);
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
        debugger.ShowLocation(store.Pc, byInstruction: false);
    }
}
