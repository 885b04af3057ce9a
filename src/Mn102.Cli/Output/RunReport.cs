using System.Text.Json;
using Mn102.Debugging.Analysis;
using Mn102.Emulation;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Instructions;
using Mn102.Images;

namespace Mn102.Cli.Output;

/// <summary>What a terminal on the board has received.</summary>
internal sealed record SerialText(string Name, string Text);

/// <summary>The outcome of a run, for people or for scripts.</summary>
internal sealed record RunReport(
    FirmwareImage Image,
    Machine Machine,
    StopReason Stop,
    TimeSpan HostTime,
    IReadOnlyList<(int Address, int Length)> Dumps,
    IReadOnlyList<SerialText> Serial,
    RunAnalysis? Extremes
)
{
    private const int BytesPerLine = 16;

    public void PrintText(Terminal terminal, bool withNotes)
    {
        var registers = Machine.Registers;
        var how = Stop switch
        {
            StopReason.Until => "Reached",
            StopReason.For => "Time is up at",
            StopReason.Asleep => "Asleep with nothing to wake it at",
            _ => "Interrupted at",
        };
        terminal.Print(
            $"{how} {Image.Locate(registers.Pc)} after {Machine.Seconds:0.######} s: "
                + $"{Machine.Cycles} cycles, {Machine.Instructions} instructions"
        );

        var flags = string.Concat(
            Psw.FlagNames.Where((_, bit) => ((registers.Psw >> bit) & 1) != 0).Select(name => " " + name)
        );
        terminal.Print($"{Named('D', registers.D)}  MDR={registers.Mdr:X4}");
        terminal.Print($"{Named('A', registers.A)}  PSW={registers.Psw:X4}{flags}");
        foreach (var (address, length) in Dumps)
        {
            foreach (var (index, line) in Machine.Peek(address, length).Chunk(BytesPerLine).Index())
            {
                var bytes = string.Join(' ', line.Select(value => $"{value:x2}"));
                terminal.Print($"{address + (index * BytesPerLine):X6}: {bytes}");
            }
        }

        foreach (var row in Machine.ScreenText)
            terminal.Print($"Screen: {row}");
        foreach (var (name, text) in Serial)
        {
            foreach (var line in text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n'))
                terminal.Print($"{name}: {line}");
        }

        foreach (var line in Extremes?.ExtremeLines ?? [])
            terminal.Print(line);
        foreach (var warning in Machine.Warnings)
            terminal.Error(Describe("warning", warning));
        foreach (var note in withNotes ? Machine.Notes : [])
            terminal.Error(Describe("note", note));
        var count = Machine.Inferred.Count;
        if (count > 0)
        {
            var things = count == 1 ? "register or behaviour" : "registers and behaviours";
            terminal.Error($"This run relied on {count} inferred {things}; --json lists them.");
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("stop", Stop.ToString().ToLowerInvariant());
        json.WriteNumber("cycles", Machine.Cycles);
        json.WriteNumber("instructions", Machine.Instructions);
        json.WriteNumber("seconds", Machine.Seconds);
        json.WriteNumber("hostSeconds", HostTime.TotalSeconds);

        var registers = Machine.Registers;
        json.WriteStartObject("registers");
        json.WriteNumber("pc", registers.Pc);
        json.WriteArray("d", registers.D, json.WriteNumberValue);
        json.WriteArray("a", registers.A, json.WriteNumberValue);
        json.WriteNumber("mdr", registers.Mdr);
        json.WriteNumber("psw", registers.Psw);
        json.WriteEndObject();

        json.WriteObjects("dumps", Dumps, dump =>
        {
            json.WriteNumber("address", dump.Address);
            json.WriteString("hex", Convert.ToHexStringLower(Machine.Peek(dump.Address, dump.Length)));
        });
        json.WriteArray("screenText", Machine.ScreenText, json.WriteStringValue);
        json.WriteObjects("warnings", Machine.Warnings, warning => Write(json, warning));
        json.WriteObjects("notes", Machine.Notes, note => Write(json, note));
        json.WriteArray("inferred", Machine.Inferred, json.WriteStringValue);
        json.WriteStartObject("serial");
        foreach (var (name, text) in Serial)
            json.WriteString(name, text);
        json.WriteEndObject();
        json.WriteStartObject("leds");
        foreach (var led in Machine.Parts.OfType<Led>())
            json.WriteBoolean(led.Name, led.IsLit);
        json.WriteEndObject();
        if (Extremes is not null)
        {
            json.WriteNumber("worstInterruptLatency", Extremes.WorstLatency?.Amount ?? 0);
            json.WriteNumber("deepestStack", Extremes.DeepestStack?.Amount ?? 0);
        }
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, RunWarning warning)
    {
        json.WriteString("code", warning.Code);
        json.WriteString("message", warning.Message);
        json.WriteNumber("pc", warning.Pc);
        json.WriteString("location", warning.Location);
        json.WriteNumber("count", warning.Count);
    }

    private static string Named(char kind, IReadOnlyList<int> values) =>
        string.Join("  ", values.Select((value, index) => $"{kind}{index}={value:X6}"));

    private string Describe(string level, RunWarning warning) =>
        $"{level} [{warning.Code}] at {Image.Locate(warning.Pc)}: {warning.Message}"
        + (warning.Count > 1 ? $" ({warning.Count} times)" : "");
}
