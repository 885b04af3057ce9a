namespace Mn102.Debugging.Prompt;

/// <summary>What follows a command's name. GDB's formats come after a slash, as in <c>x/4xb</c>.</summary>
internal sealed record Arguments(string Text, string Format, CancellationToken Cancellation)
{
    public string Required(string what) => Text.Length > 0 ? Text : throw new DebugException($"this needs {what}");

    /// <summary>The first word, and the rest.</summary>
    public (string First, string Others) Split() =>
        Text.Split((char[]?)null, 2, StringSplitOptions.TrimEntries) is [var first, var rest]
            ? (first, rest)
            : (Text, "");
}

/// <summary>The first of the names is the command's own, and the others are short for it.</summary>
internal sealed record DebugCommand(string Names, string Usage, string Help, Action<Arguments> Run)
{
    public string Name => Aliases[0];

    public string[] Aliases => Names.Split(' ');

    /// <summary>It moves the machine in time, and an empty line repeats it.</summary>
    public bool Moves { get; init; }
}
