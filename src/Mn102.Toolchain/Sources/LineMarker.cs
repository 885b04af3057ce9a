using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Mn102.Toolchain.Sources;

/// <summary>A line such as <c># 12 "defs.h" 1</c>, by which cpp says where the following lines came from.</summary>
/// <param name="Number">Of the next line.</param>
/// <param name="File">Without the escapes that cpp writes.</param>
/// <param name="EntersFile">An <c>#include</c> has just opened the file.</param>
internal sealed partial record LineMarker(int Number, string File, bool EntersFile)
{
    /// <summary>Null for any other line.</summary>
    public static LineMarker? Parse(string line)
    {
        if (line is not ['#', ' ', >= '0' and <= '9', ..])
            return null;
        if (Marker().Match(line) is not { Success: true } match)
            return null;

        var number = int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
        var file = Escape().Replace(match.Groups["file"].Value, Unescape);
        return new LineMarker(number, file, EntersFile: match.Groups["flags"].Value is [' ', '1', ..]);
    }

    /// <summary>Clang writes each byte of a letter outside ASCII in octal.</summary>
    private static string Unescape(Match escape)
    {
        if (escape.Groups["letter"].Success)
            return escape.Value == @"\n" ? "\n" : escape.Groups["letter"].Value;
        var bytes = escape.Groups["octal"].Captures.Select(digits => Convert.ToByte(digits.Value, 8));
        return Encoding.UTF8.GetString([.. bytes]);
    }

    [GeneratedRegex("""^# (?<number>[0-9]{1,9}) "(?<file>.+)"(?<flags>( \d)*)$""")]
    private static partial Regex Marker();

    [GeneratedRegex("""(\\(?<octal>[0-3][0-7]{2}))+|\\(?<letter>[\\"n])""")]
    private static partial Regex Escape();
}
