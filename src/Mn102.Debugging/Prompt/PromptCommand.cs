namespace Mn102.Debugging.Prompt;

/// <summary>The first of the names is the command's own, and the others are short for it.</summary>
internal sealed record PromptCommand(string Names, string Usage, string Help, Action<Arguments> Run)
{
    public string Name => Aliases[0];

    public string[] Aliases => Names.Split(' ');

    /// <summary>It moves the machine in time, and an empty line repeats it.</summary>
    public bool Moves { get; init; }
}
