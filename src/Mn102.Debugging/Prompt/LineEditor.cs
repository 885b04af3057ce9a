namespace Mn102.Debugging.Prompt;

/// <summary>Edits one line at a terminal, with the arrow keys for the history and Tab to complete a command.</summary>
internal sealed class LineEditor(
    Func<ConsoleKeyInfo> readKey,
    TextWriter screen,
    IReadOnlyList<string> history,
    IReadOnlyList<string> commands
)
{
    /// <summary>Null for Ctrl-D on an empty line.</summary>
    public string? ReadLine(string prompt)
    {
        var line = "";
        var cursor = 0;
        var recalled = history.Count;
        while (true)
        {
            screen.Write($"\r{prompt}{line}\u001B[K{new string('\b', line.Length - cursor)}");
            var key = readKey();
            var control = key.Modifiers.HasFlag(ConsoleModifiers.Control) ? key.Key : ConsoleKey.None;
            if (key.Key == ConsoleKey.Enter || (control == ConsoleKey.D && line.Length == 0))
            {
                screen.WriteLine();
                return key.Key == ConsoleKey.Enter ? line : null;
            }

            if (key.Key is ConsoleKey.UpArrow or ConsoleKey.DownArrow)
                recalled = Math.Clamp(recalled + (key.Key == ConsoleKey.UpArrow ? -1 : 1), 0, history.Count);

            // Each key gives new text before and after the cursor.
            var before = line[..cursor];
            var after = line[cursor..];
            (before, after) = (key.Key, control) switch
            {
                (ConsoleKey.UpArrow or ConsoleKey.DownArrow, _) => (history.ElementAtOrDefault(recalled) ?? "", ""),
                (ConsoleKey.LeftArrow, _) when cursor > 0 => (before[..^1], line[(cursor - 1)..]),
                (ConsoleKey.RightArrow, _) when after.Length > 0 => (line[..(cursor + 1)], after[1..]),
                (ConsoleKey.Home, _) or (_, ConsoleKey.A) => ("", line),
                (ConsoleKey.End, _) or (_, ConsoleKey.E) => (line, ""),
                (ConsoleKey.Backspace, _) when cursor > 0 => (before[..^1], after),
                (ConsoleKey.Delete, _) or (_, ConsoleKey.D) when after.Length > 0 => (before, after[1..]),
                (_, ConsoleKey.U) => ("", after),
                (_, ConsoleKey.K) => (before, ""),
                (_, ConsoleKey.C) => ("", ""),
                (ConsoleKey.Tab, _) => (Complete(before), after),
                _ => (char.IsControl(key.KeyChar) ? before : before + key.KeyChar, after),
            };
            line = before + after;
            cursor = before.Length;
        }
    }

    private string Complete(string start) =>
        commands.Where(name => name.StartsWith(start, StringComparison.Ordinal)).ToList() switch
        {
            [] => start,
            [var only] => only + " ",
            var several => several.Aggregate((a, b) => a[..a.AsSpan().CommonPrefixLength(b)]),
        };
}
