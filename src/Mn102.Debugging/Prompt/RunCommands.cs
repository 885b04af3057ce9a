using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.Prompt;

/// <summary>The commands that move the machine in time, forwards or backwards.</summary>
internal sealed class RunCommands(CommandLineDebugger debugger)
{
    // csharpier-ignore
    public PromptCommand[] All =>
    [
        Moving("continue c", "[DURATION]", "Run until something stops it, or for that long", Continue),
        Moving("run r", "[DURATION]", "Read the firmware again, and continue from power-on", Restart),
        Moving("until u advance", "LOCATION", "Run to there", Until),
        Forward("step s", StepKind.Line, "Run to the next source line"),
        Forward("next n", StepKind.LineOver, "The same, over calls"),
        Forward("stepi si", StepKind.Instruction, "Run one instruction"),
        Forward("nexti ni", StepKind.InstructionOver, "The same, over calls"),
        Forward("finish fin", StepKind.Out, "Run until this call or interrupt returns"),
        Forward("scanline", StepKind.ScanLine, "Run to the next HSYNC"),
        Forward("field", StepKind.Field, "Run to the next VSYNC"),
        Backward("reverse-continue rc", StepKind.Continue,
            "Go back to the last breakpoint, or to the instruction that a watchpoint saw"),
        Backward("reverse-step rs", StepKind.Line, "Go back a source line"),
        Backward("reverse-next rn", StepKind.LineOver, "The same, over calls"),
        Backward("reverse-stepi rsi", StepKind.Instruction, "Go back one instruction"),
        Backward("reverse-nexti rni", StepKind.InstructionOver, "The same, over calls"),
        Backward("reverse-finish", StepKind.Out, "Go back to the call or interrupt that led here"),
        Backward("reverse-scanline", StepKind.ScanLine, "Go back to the last HSYNC"),
        Backward("reverse-field", StepKind.Field, "Go back to the last VSYNC"),
        Moving("goto", "TIME", "Go to a time since power-on within the history, such as 1.5s", GoTo),
        new("who-wrote", "ADDRESS", "Find the last store to it, and stay here", WhoWrote),
    ];

    private DebugSession Session => debugger.Session;

    private Debuggee Debuggee => debugger.Debuggee;

    private static PromptCommand Moving(string names, string usage, string help, Action<Arguments> run) =>
        new(names, usage, help, run) { Moves = true };

    private PromptCommand Forward(string names, StepKind stepKind, string help) =>
        Moving(names, "[N]", help, arguments => Step(stepKind, isBackward: false, arguments));

    private PromptCommand Backward(string names, StepKind stepKind, string help) =>
        Moving(names, "[N]", help, arguments => Step(stepKind, isBackward: true, arguments));

    private void Continue(Arguments arguments)
    {
        Duration? limit = arguments.Text.Length == 0 ? null : Duration.Parse(arguments.Text);
        var plan = Session.Begin(StepKind.Continue, limit);
        debugger.Report(Session.Run(plan, arguments.Cancellation));
    }

    private void Restart(Arguments arguments)
    {
        Session.Reload();
        Continue(arguments);
    }

    private void GoTo(Arguments arguments)
    {
        Session.Seek(Interval.Parse(arguments.Required("a time")).Ticks);
        debugger.Report(stop: null);
    }

    private void Until(Arguments arguments)
    {
        var goal = new Breakpoint(BreakKind.Code, BreakCommands.Location(debugger, arguments.Required("a location")));
        Session.Breakpoints.Add(goal, isNumbered: false);
        var stop = Session.Run(Session.Begin(StepKind.Continue), arguments.Cancellation);
        Session.Breakpoints.Remove(each => each == goal);
        debugger.Report(stop with { Hits = [.. stop.Hits.Where(hit => hit.Breakpoint != goal)] });
    }

    private void Step(StepKind stepKind, bool isBackward, Arguments arguments)
    {
        var count = arguments.Text.Length == 0 ? 1 : Debuggee.Evaluate(arguments.Text);
        if (count < 1)
            throw new DebugException("the count must be at least 1");

        // The step is repeated until one ends in another way than usual.
        var usualEnd = stepKind == StepKind.Continue ? StopKind.Breakpoint : StopKind.Arrived;
        Stop stop;
        do
        {
            stop = isBackward
                ? Session.Reverse(stepKind, arguments.Cancellation)
                : Session.Run(Session.Begin(stepKind), arguments.Cancellation);
            count--;
        } while (count > 0 && stop.Kind == usualEnd && !arguments.Cancellation.IsCancellationRequested);

        if (stepKind is StepKind.ScanLine or StepKind.Field)
            debugger.Print($"Scan line {Debuggee.Raster!.Line}");
        debugger.Report(stop, byInstruction: stepKind is StepKind.Instruction or StepKind.InstructionOver);
    }

    private void WhoWrote(Arguments arguments)
    {
        var range = BreakpointBinder.RangeOf(arguments.Required("an address"), length: null, Debuggee);
        var search = new BackwardSearch(Debuggee, Session.Breakpoints, arguments.Cancellation);
        if (search.FindStore(range) is not { } store)
        {
            debugger.Print(
                $"The CPU has not written {arguments.Text} since {ValueText.Seconds(Debuggee.Timeline.Start)}"
            );
            return;
        }

        debugger.Print(
            $"{ValueText.Of(store.Value, 'x', 8 * store.Bytes)} was written to 0x{store.Address:X6} "
                + $"at {ValueText.Seconds(store.Tick)}, {Debuggee.Machine.Cycles - store.Cycle} cycles ago, by"
        );
        debugger.ShowLocation(store.Pc, byInstruction: false);
    }
}
