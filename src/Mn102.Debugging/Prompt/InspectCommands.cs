using System.Text;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Emulation.Inspection;
using Mn102.Files;

namespace Mn102.Debugging.Prompt;

/// <summary>The commands that show the machine and its program, and change nothing.</summary>
internal sealed class InspectCommands(CommandLineDebugger debugger)
{
    private const int Rows = 10;
    private const int TabWidth = 8;
    private const int MaxCount = 65536;

    // csharpier-ignore
    public PromptCommand[] All =>
    [
        new("print p", "[/FORMAT] EXPR",
            "Show a value, in the format x, d, u, t, o or c; a register comes with its fields", Print),
        new("x", "[/COUNT FORMAT SIZE] ADDRESS",
            "Show memory, as in x/8xb; also i for code and s for a string. Sizes: b, h (2), p (3), w (4)",
            arguments => debugger.Print(MemoryRows.For(arguments, Debuggee))),
        new("info i", "TOPIC", $"Show {TopicList}", Info),
        new("backtrace bt where", "", "Show the calls and interrupts that led here", _ => Backtrace()),
        new("frame f", "[N]", "Show the code of a frame",
            arguments => ChooseFrame(Count(arguments, otherwise: debugger.Frame))),
        new("up", "[N]", "The same, for the caller",
            arguments => ChooseFrame(debugger.Frame + Count(arguments, otherwise: 1))),
        new("down", "[N]", "The same, for the one it called",
            arguments => ChooseFrame(debugger.Frame - Count(arguments, otherwise: 1))),
        new("list l", "[LOCATION]", "Show source", List),
        new("disassemble disas", "[LOCATION]", "Show code", Disassemble),
        new("display", "EXPR", "Print it at every stop", Display),
        new("undisplay", "", "Stop doing so", _ => debugger.Displays.Clear()),
        new("screenshot", "F.png", "Write what a viewer sees", Screenshot),
    ];

    private static string TopicList => string.Join(", ", InfoTopics.All.Keys);

    private Debuggee Debuggee => debugger.Debuggee;

    public static string SourceRow(int number, string text, bool isCurrent)
    {
        var row = new StringBuilder();
        foreach (var letter in text)
            row.Append(letter == '\t' ? new string(' ', TabWidth - (row.Length % TabWidth)) : $"{letter}");
        return $"{Marker(isCurrent)}{number, 5}  {row}".TrimEnd();
    }

    public static string CodeRow(Debuggee debuggee, CodeLine line)
    {
        var bytes = Convert.ToHexString(line.Bytes);
        return $"{Marker(line.Address == debuggee.Pc)} {line.Address:X6}  {bytes, -14}  {line.Text}";
    }

    private static string Marker(bool isCurrent) => isCurrent ? "=>" : "  ";

    private int Count(Arguments arguments, int otherwise) =>
        arguments.Text.Length == 0
            ? otherwise
            : (int)Math.Clamp(Debuggee.Evaluate(arguments.Text), -MaxCount, MaxCount);

    private void Print(Arguments arguments)
    {
        var expression = DebugExpression.Parse(arguments.Required("an expression"), Debuggee);
        var cell = expression.Locate?.Invoke();
        var value = expression.Evaluate();
        if (arguments.Format is [var format, ..])
        {
            debugger.Print($"{arguments.Text} = {ValueText.Of(value, format, cell?.Bits ?? 64)}");
        }
        else if (cell is RegisterCell { Field: null } register)
        {
            debugger.Print(InfoTopics.Decode(RegisterView.Of(Debuggee, register.Definition)));
        }
        else
        {
            debugger.Print($"{arguments.Text} = {ValueText.Of(value)}");
        }
    }

    private void Display(Arguments arguments)
    {
        Print(arguments);
        debugger.Displays.Add(arguments.Text);
    }

    private void Info(Arguments arguments)
    {
        var (typed, rest) = Arguments.Split(arguments.Required($"one of {TopicList}"));
        var topic = CommandLineDebugger.Choose(typed, InfoTopics.All.Keys, "topic");
        debugger.Print(InfoTopics.All[topic](debugger.Session, rest));
    }

    private void Screenshot(Arguments arguments) =>
        UserFiles.Write(arguments.Required("a file"), Debuggee.Machine.Screenshot().ToPng());

    private void Backtrace()
    {
        foreach (var (index, (address, inner)) in Debuggee.Backtrace().Index())
        {
            if (inner?.Interrupt is { } group)
                debugger.Print($"    <interrupt {group}>");
            var remark = inner is { IsGuessed: true } ? " (guessed from the stack)" : "";
            debugger.Print($"#{index, -2} {Debuggee.Map.Describe(address)}{remark}");
        }
    }

    private int AddressOfFrame() => Debuggee.Backtrace().Take(debugger.Frame + 1).Last().Address;

    private void ChooseFrame(int frame)
    {
        if (frame < 0 || frame > Debuggee.Calls.Position.Depth)
            throw new DebugException($"there is no frame {frame}");
        debugger.Frame = frame;
        debugger.ListFrom = null;
        debugger.ShowLocation(AddressOfFrame(), byInstruction: false, $" (frame {frame})");
    }

    private int Locate(Arguments arguments) =>
        arguments.Text.Length == 0
            ? AddressOfFrame()
            : BreakpointBinder.Locate(BreakCommands.Location(debugger, arguments.Text), Debuggee)[0];

    private void List(Arguments arguments)
    {
        var (file, first) = StartOfListing(arguments);
        var lines = Debuggee.Sources.LinesOf(file)
            ?? throw new DebugException($"{Debuggee.Sources.LastKnownPathOf(file)} cannot be found; try 'disassemble'");
        var current = Debuggee.Map.LineAt(Debuggee.Pc);
        foreach (var (index, text) in lines.Index().Skip(first - 1).Take(Rows))
        {
            var number = index + 1;
            debugger.Print(SourceRow(number, text, isCurrent: current?.File == file && current?.Line == number));
        }

        debugger.ListFrom = (file, first + Rows);
    }

    /// <summary>A bare "list" goes on from the last one. Otherwise the location is in the middle of the rows.</summary>
    private (string File, int Line) StartOfListing(Arguments arguments)
    {
        if (arguments.Text.Length == 0 && debugger.ListFrom is { } next)
            return next;
        var line = Debuggee.Map.LineAt(Locate(arguments))
            ?? throw new DebugException("there is no source for that; try 'disassemble'");
        return (line.File, Math.Max(1, line.Line - (Rows / 2) + 1));
    }

    private void Disassemble(Arguments arguments)
    {
        var address = Locate(arguments);
        IEnumerable<CodeLine> before = [];
        if (arguments.Text.Length == 0)
            before = Debuggee.Code.Before(address, 3).Where(line => Debuggee.Machine.Image.HasByteAt(line.Address));
        foreach (var line in before.Concat(Debuggee.Code.From(address).Take(Rows)))
        {
            if (Debuggee.Map.NameOf(line.Address) is { } label)
                debugger.Print($"{label}:");
            debugger.Print(CodeRow(Debuggee, line));
        }
    }
}
