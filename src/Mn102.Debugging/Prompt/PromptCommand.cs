namespace Mn102.Debugging.Prompt;

/// <summary>
/// A command of the prompt. Its names are separated by spaces: its own first, and then its short forms.
/// </summary>
internal sealed record PromptCommand(string Names, string Usage, string Help, Action<Arguments> Run)
{
    public string Name => Aliases[0];

    public string[] Aliases => Names.Split(' ');

    /// <summary>It moves the machine in time, and an empty line repeats it.</summary>
    public bool Moves { get; init; }
}
