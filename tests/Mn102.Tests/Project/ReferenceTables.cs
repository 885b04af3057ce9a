using Mn102.Hardware.Instructions;
using Mn102.Hardware.Pins;
using Mn102.Hardware.Registers;

namespace Mn102.Tests.Project;

/// <summary>Writes the generated tables of the programmer's reference, as lines of Markdown.</summary>
internal static class ReferenceTables
{
    private static readonly RegisterMap Map = RegisterMap.Default;

    /// <param name="name">As a page's marker gives it.</param>
    public static IEnumerable<string> Named(string name) =>
        name.Split(' ') switch
        {
            ["registers", var block] => Table(
                ["Register", "Address", "Bits", "Access", "Reset", "Fields", "Evidence"],
                Map.Registers.Where(register => register.Block == block).Select(RegisterRow)
            ),
            ["code-words"] => Table(
                ["Word", "ID", "Fields", "Evidence"],
                Map.CodeWords.Select(word =>
                    (string[])[$"`{word.Name}`", $"{word.Id}", Fields(word), EvidenceFor(word)]
                )
            ),
            ["interrupt-groups"] => Table(
                ["Class", "Level", "Groups, with their values in IAGR"],
                InterruptGroup.AllIn(Map).GroupBy(group => group.Class).Select(ClassRow)
            ),
            ["pins"] => Table(
                ["Pin", "Mode field", "Mode 1", "Mode 2", "Also an input"],
                PinTable.Pins.Where(pin => pin.ModeField is not null).Select(PinRow)
            ),
            ["instructions"] => Table(
                ["Syntax", "Encoding", "Bytes", "Cycles", "Flags", "Operation"],
                InstructionTable.Forms.Select(InstructionRow)
            ),
            _ => throw new ArgumentException($"There is no table '{name}'.", nameof(name)),
        };

    /// <summary>Blank lines keep the markers from being read as rows.</summary>
    private static IEnumerable<string> Table(string[] header, IEnumerable<string[]> rows)
    {
        static string Line(string[] cells) =>
            string.Concat(cells.Select(cell => cell == "" ? "| " : $"| {cell} ")) + "|";
        return ["", Line(header), string.Concat(header.Select(_ => "|---")) + "|", .. rows.Select(Line), ""];
    }

    private static string[] RegisterRow(RegisterDefinition register)
    {
        var direction = (register.Readable, register.Writable) switch
        {
            (0, 0) => ", reads 0",
            (0, _) => ", write-only",
            (_, 0) => ", read-only",
            _ => "",
        };
        return
        [
            $"`{register.Name}`",
            $"{register.Address:X4}",
            $"{register.Bits}",
            register.Access.ToString().ToLowerInvariant() + direction,
            register.ResetFollowsPins ? "pins" : register.Reset?.ToString($"X{register.Bits / 4}", null) ?? "?",
            Fields(register),
            EvidenceFor(register),
        ];
    }

    private static string EvidenceFor(WordLayout layout) =>
        layout.Evidence == Evidence.Read ? $"manual p.{layout.Page}" : "inferred";

    private static string Fields(WordLayout layout)
    {
        var first = layout.Fields[0];
        var last = layout.Fields[^1];
        if (
            layout.Fields.Count > 2
            && layout.Fields.All(field => field.High == field.Low && field.Name == $"{layout.Name}{field.Low}")
        )
        {
            return $"`{first.Name}` {first.Low} to `{last.Name}` {last.Low}";
        }

        return string.Join(
            ", ",
            layout.Fields.Select(field =>
                $"`{field.Name}` {(field.High == field.Low ? "" : $"{field.High}:")}{field.Low}"
                + (
                    layout is RegisterDefinition { Writable: not 0 and var writable } && !field.IsSet(writable)
                        ? " (R)"
                        : ""
                )
            )
        );
    }

    private static string[] ClassRow(IGrouping<int, InterruptGroup> groups) =>
        [
            $"{groups.Key}",
            groups.First().Enable is { } holder ? $"In `{holder.Name}`" : "Nonmaskable",
            string.Join(", ", groups.Select(group => $"{group.Name} {Map["IAGR"]["GN"].Set(0, group.Number):X2}")),
        ];

    private static string[] PinRow(PinDefinition pin)
    {
        string Mode(int index) =>
            pin.Modes.ElementAtOrDefault(index) switch
            {
                null => "",
                { Output: var output, Function: var input } when output != input =>
                    $"{input}, input; or {output}, output",
                { Rule: DriveRule.Port } mode => $"{mode.Function}, input",
                { Rule: DriveRule.PullsLow } mode => $"{mode.Function}, open drain",
                var mode => $"{mode.Function}, {mode.Rule.ToString().ToLowerInvariant()}",
            };

        var inputs =
            from route in PinTable.Inputs
            where route.Pin == pin.Name && route.EnabledBy is null
            where route.Mode is null || !pin.Modes.Any(mode => mode.Function == route.Function)
            select $"{route.Function} in {(route.Mode is { } mode ? $"mode {mode}" : "any mode")}";
        var field = $"`{pin.ModeField}`" + (pin.OtherModeField is { } other ? $" or `{other}`" : "");
        return [pin.Name, field, Mode(0), Mode(1), string.Join(", ", inputs)];
    }

    private static string[] InstructionRow(InstructionForm form) =>
        [
            $"`{form.Syntax}`{(form.IsAddition ? "†" : "")}",
            $"`{form.Encoding.Text}`",
            $"{form.Length}",
            form.IsConditional ? $"{form.Cycles}/{form.Cycles + InstructionForm.TakenBranchCycles}" : $"{form.Cycles}",
            $"`{form.Flags}`",
            OperationText.Of(form),
        ];
}
