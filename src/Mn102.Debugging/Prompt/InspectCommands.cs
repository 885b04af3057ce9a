using System.Text;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Emulation.Inspection;
using Mn102.Files;
using Mn102.Hardware;

namespace Mn102.Debugging.Prompt;

internal static class InspectCommands
{
    private const int Rows = 10,
        MaxItems = 65536;

    public static PromptCommand[] For(CommandLineDebugger debugger) =>
        [
            new(
                "print p",
                "[/FORMAT] EXPR",
                "Show a value, in the format x, d, u, t, o or c; a register comes with its fields",
                arguments => Print(debugger, arguments)
            ),
            new(
                "x",
                "[/COUNT FORMAT SIZE] ADDRESS",
                "Show memory, as in x/8xb; also i for code and s for a string. Sizes: b, h (2), p (3), w (4)",
                arguments => debugger.Print(Examine(debugger.Debuggee, arguments))
            ),
            new("info i", "TOPIC", $"Show {string.Join(", ", InfoTopics.All.Keys)}", arguments =>
            {
                var (topic, rest) = (
                    arguments with
                    {
                        Text = arguments.Required($"one of {string.Join(", ", InfoTopics.All.Keys)}"),
                    }
                ).Split();
                debugger.Print(
                    InfoTopics.All[CommandLineDebugger.Choose(topic, InfoTopics.All.Keys, "topic")](
                        debugger.Session,
                        rest
                    )
                );
            }),
            new("backtrace bt where", "", "Show the calls and interrupts that led here", _ =>
                debugger.Print(Backtrace(debugger.Debuggee))
            ),
            new("frame f", "[N]", "Show the code of a frame", arguments =>
                ChooseFrame(debugger, Count(debugger, arguments, debugger.Frame))
            ),
            new("up", "[N]", "The same, for the caller", arguments =>
                ChooseFrame(debugger, debugger.Frame + Count(debugger, arguments, 1))
            ),
            new("down", "[N]", "The same, for the one it called", arguments =>
                ChooseFrame(debugger, debugger.Frame - Count(debugger, arguments, 1))
            ),
            new("list l", "[LOCATION]", "Show source", arguments => List(debugger, arguments)),
            new("disassemble disas", "[LOCATION]", "Show code", arguments => Disassemble(debugger, arguments)),
            new("display", "EXPR", "Print it at every stop", arguments =>
            {
                Print(debugger, arguments);
                debugger.Displays.Add(arguments.Text);
            }),
            new("undisplay", "", "Stop doing so", _ => debugger.Displays.Clear()),
            new("screenshot", "F.png", "Write what a viewer sees", arguments =>
                UserFiles.Write(arguments.Required("a file"), debugger.Debuggee.Machine.Screenshot().ToPng())
            ),
        ];

    public static string SourceRow(int number, string text, bool isCurrent)
    {
        var row = new StringBuilder();
        foreach (var letter in text)
            row.Append(letter == '\t' ? new string(' ', 8 - (row.Length % 8)) : $"{letter}");
        return $"{(isCurrent ? "=>" : "  ")}{number, 5}  {row}".TrimEnd();
    }

    public static string CodeRow(Debuggee debuggee, CodeLine line) =>
        $"{(line.Address == debuggee.Pc ? "=>" : "  ")} {line.Address:X6}  {Convert.ToHexString(line.Bytes), -14}  {line.Text}";

    private static int Count(CommandLineDebugger debugger, Arguments arguments, int otherwise) =>
        arguments.Text.Length == 0
            ? otherwise
            : (int)Math.Clamp(DebugExpression.Parse(arguments.Text, debugger.Debuggee).Evaluate(), -MaxItems, MaxItems);

    private static void Print(CommandLineDebugger debugger, Arguments arguments)
    {
        var expression = DebugExpression.Parse(arguments.Required("an expression"), debugger.Debuggee);
        var cell = expression.Locate?.Invoke();
        var value = expression.Evaluate();
        if (arguments.Format is [var format, ..])
        {
            debugger.Print($"{arguments.Text} = {ValueText.Of(value, format, cell?.Bits ?? 64)}");
        }
        else if (cell is RegisterCell { Field: null } register)
        {
            debugger.Print(InfoTopics.Decode(RegisterView.Of(debugger.Debuggee, register.Definition)));
        }
        else
        {
            debugger.Print($"{arguments.Text} = {ValueText.Of(value)}");
        }
    }

    private static IEnumerable<string> Examine(Debuggee debuggee, Arguments arguments)
    {
        var address = DebugExpression.ParseAddress(arguments.Required("an address"), debuggee).Address;
        var digits = string.Concat(arguments.Format.TakeWhile(char.IsAsciiDigit));
        var letters = arguments.Format[digits.Length..];
        var count =
            digits.Length == 0 ? 1
            : int.TryParse(digits, out var number) && number <= MaxItems ? number
            : throw new DebugException($"the most to show is {MaxItems}");
        var format = letters.FirstOrDefault(letter => !"bhpw".Contains(letter), 'x');
        var size = "bhpw".IndexOf(letters.FirstOrDefault("bhpw".Contains, format == 'c' ? 'b' : 'h')) + 1;
        string Label(int at) =>
            $"{at & MemoryMap.AddressMask:X6}{(debuggee.Map.NameOf(at) is { } name ? $" <{name}>" : "")}:";
        return format switch
        {
            'i' => debuggee.Code.From(address).Take(count).Select(line => CodeRow(debuggee, line)),
            's' => [$"{Label(address)} \"{TextAt(debuggee, address)}\""],
            _ => Enumerable
                .Range(0, count)
                .Select(index => address + (index * size))
                .Chunk(8)
                .Select(row =>
                    string.Join(
                        ' ',
                        [
                            Label(row[0]),
                            .. row.Select(at =>
                                ValueText.Of(new MemoryCell(debuggee.Machine.Memory, at, size).Read(), format, 8 * size)
                            ),
                        ]
                    )
                ),
        };
    }

    private static string TextAt(Debuggee debuggee, int address) =>
        Encoding.Latin1.GetString([.. debuggee.Machine.Peek(address, 200).TakeWhile(value => value != 0)]);

    private static IEnumerable<string> Backtrace(Debuggee debuggee) =>
        debuggee
            .Backtrace()
            .SelectMany(
                (frame, index) =>
                    (string[])
                        [
                            .. frame.Inner?.Interrupt is { } group ? (string[])[$"    <interrupt {group}>"] : [],
                            $"#{index, -2} {debuggee.Map.Describe(frame.Address)}{(frame.Inner is { IsGuessed: true } ? " (guessed from the stack)" : "")}",
                        ]
            );

    private static int AddressOfFrame(CommandLineDebugger debugger) =>
        debugger.Debuggee.Backtrace().Take(debugger.Frame + 1).Last().Address;

    private static void ChooseFrame(CommandLineDebugger debugger, int frame)
    {
        if (frame < 0 || frame > debugger.Debuggee.Calls.Position.Depth)
            throw new DebugException($"there is no frame {frame}");
        debugger.Frame = frame;
        debugger.ListFrom = null;
        debugger.ShowLocation(AddressOfFrame(debugger), byInstruction: false, $" (frame {frame})");
    }

    private static int Locate(CommandLineDebugger debugger, Arguments arguments) =>
        arguments.Text.Length == 0
            ? AddressOfFrame(debugger)
            : BreakpointBinder.Locate(BreakCommands.Location(debugger, arguments.Text), debugger.Debuggee)[0];

    private static void List(CommandLineDebugger debugger, Arguments arguments)
    {
        var debuggee = debugger.Debuggee;
        var (file, first) = (arguments.Text.Length == 0 ? debugger.ListFrom : null)
            ?? (
                debuggee.Map.LineAt(Locate(debugger, arguments)) is { } line
                    ? (line.File, Math.Max(1, line.Line - (Rows / 2) + 1))
                    : throw new DebugException("there is no source for that; try 'disassemble'")
            );
        var text = debuggee.Sources.LinesOf(file)
            ?? throw new DebugException($"{debuggee.Sources.LastKnownPathOf(file)} cannot be found; try 'disassemble'");
        var current = debuggee.Map.LineAt(debuggee.Pc);
        debugger.Print(
            text.Index()
                .Skip(first - 1)
                .Take(Rows)
                .Select(row =>
                    SourceRow(row.Index + 1, row.Item, (file, row.Index + 1) == (current?.File, current?.Line))
                )
        );
        debugger.ListFrom = (file, first + Rows);
    }

    private static void Disassemble(CommandLineDebugger debugger, Arguments arguments)
    {
        var debuggee = debugger.Debuggee;
        var address = Locate(debugger, arguments);
        var before =
            arguments.Text.Length == 0
                ? debuggee.Code.Before(address, 3).Where(line => debuggee.Machine.Image.HasByteAt(line.Address))
                : [];
        foreach (var line in before.Concat(debuggee.Code.From(address).Take(Rows)))
        {
            if (debuggee.Map.NameOf(line.Address) is { } label)
                debugger.Print($"{label}:");
            debugger.Print(CodeRow(debuggee, line));
        }
    }
}
