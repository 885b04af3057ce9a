namespace Mn102.Files;

/// <summary>A file was read, but something in it was skipped or looks wrong.</summary>
/// <param name="Place">The file, with the line if there is one.</param>
/// <param name="Cause">What is amiss, and the remedy.</param>
internal sealed record InputWarning(string Place, string Cause)
{
    public InputWarning(string file, int line, string cause)
        : this($"{file}:{line}", cause) { }

    public override string ToString() => $"{Place}: warning: {Cause}";
}
