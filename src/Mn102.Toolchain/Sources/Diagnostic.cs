using Mn102.Files;
using Mn102.Images;

namespace Mn102.Toolchain.Sources;

internal enum Severity
{
    Note,
    Warning,
    Error,
}

/// <summary>An error, warning or note about a place in a source.</summary>
internal sealed record Diagnostic(Severity Severity, SourceLocation Location, string Cause)
{
    private const int MaxShownColumns = 160;
    private const int MaxShownOrigins = 8;

    public static Diagnostic[] WarningsAbout(FirmwareImage image) =>
        image.Doubt is { } warning ? [Of(new InputWarning(image.Name, warning))] : [];

    public static Diagnostic Of(InputWarning warning) =>
        new(Severity.Warning, SourceLocation.WholeFile(warning.Place), warning.Cause);

    public string Headline => $"{Location}: {Severity.ToString().ToLowerInvariant()}: {Cause}";

    /// <summary>
    /// The headline, the source line, a caret, and the includes and macro calls that led to the line.
    /// </summary>
    public IEnumerable<string> Lines()
    {
        yield return Headline;
        if (Location.Line.Number > 0 && Severity != Severity.Note)
        {
            // Of a long line, only the part around the caret is shown.
            var text = Location.Line.Text;
            var column = Location.Column - 1;
            var skipped = Math.Clamp(column - (MaxShownColumns / 2), 0, Math.Max(0, text.Length - MaxShownColumns));
            yield return "    " + text[skipped..Math.Min(text.Length, skipped + MaxShownColumns)].Replace('\t', ' ');
            yield return "    " + new string(' ', column - skipped) + "^";
        }

        List<LineOrigin> origins = [];
        for (var origin = Location.Line.Origin; origin is not null; origin = origin.Location.Line.Origin)
            origins.Add(origin);
        // Of a long chain, the innermost steps and the outermost one are shown.
        for (var i = 0; i < origins.Count; i++)
        {
            if (i < MaxShownOrigins - 1 || i == origins.Count - 1)
                yield return $"  {origins[i].Description} from {origins[i].Location}";
            else if (i == MaxShownOrigins - 1)
                yield return $"  ... {origins.Count - MaxShownOrigins} more ...";
        }
    }
}
