namespace Mn102.Toolchain.Sources;

/// <summary>How a line came to be read.</summary>
/// <param name="Location">The include, macro call or repetition.</param>
/// <param name="Description">Such as "in macro 'save', called".</param>
/// <param name="IsMacro">A debugger then shows the call, not the macro's body.</param>
internal sealed record LineOrigin(SourceLocation Location, string Description, bool IsMacro = false);

/// <summary>
/// A line as the assembler reads it: in a macro, with the arguments put in. Number 0 stands for the whole file.
/// </summary>
internal sealed class WrittenLine(SourceFile file, int number, string text, LineOrigin? origin)
{
    public SourceFile File => file;

    public int Number => number;

    public string Text => text;

    public LineOrigin? Origin => origin;

    /// <summary>The line that a debugger shows for this one: the outermost macro call, or the line itself.</summary>
    public WrittenLine Outermost()
    {
        var shown = this;
        for (var step = origin; step is not null; step = step.Location.Line.Origin)
        {
            if (step.IsMacro)
                shown = step.Location.Line;
        }

        return shown;
    }
}

/// <summary>Columns count from 1.</summary>
internal readonly record struct SourceLocation(WrittenLine Line, int Column)
{
    public static SourceLocation WholeFile(string name) =>
        new(new WrittenLine(new SourceFile(name, ""), 0, "", null), 0);

    public override string ToString() => Line.Number == 0 ? Line.File.Name : $"{Line.File.Name}:{Line.Number}:{Column}";
}
