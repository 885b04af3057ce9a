using Mn102.Debugging.Errors;

namespace Mn102.Debugging.Prompt;

/// <summary>What follows a command's name. GDB's formats come after a slash, as in <c>x/4xb</c>.</summary>
internal sealed record Arguments(string Text, string Format, CancellationToken Cancellation)
{
    public string Required(string what) => Text.Length > 0 ? Text : throw new DebugException($"this needs {what}");

    /// <summary>The first word, and the rest.</summary>
    public (string First, string Others) Split() => Split(Text);

    /// <summary>The first word of any text, and the rest.</summary>
    public static (string First, string Others) Split(string text) =>
        text.Split((char[]?)null, 2, StringSplitOptions.TrimEntries) is [var first, var rest]
            ? (first, rest)
            : (text, "");
}
