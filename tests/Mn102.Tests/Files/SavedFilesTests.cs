using System.Text;

namespace Mn102.Tests.Files;

/// <summary>Each text format as people really save it, in a folder with a blank and an accent in its name.</summary>
public sealed class SavedFilesTests : IDisposable
{
    /// <summary>
    /// Shift-JIS letters whose second bytes are a backslash, a next-line control, a no-break space and a brace.
    /// </summary>
    private const string ShiftJis = "\u0095\\\u0083\u0085\u0082\u00A0\u0083{ x \u0095\\";

    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["a byte-order mark"] = text => [0xEF, 0xBB, 0xBF, .. Utf8(text.Replace("NOTE", "é \u2028 \f 字幕"))],
        ["UTF-16"] = text => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text.Replace("\n", "\r\n"))],
        ["UTF-16, big-endian"] = text => [0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes(text)],
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["Latin-1 comments"] = text => Encoding.Latin1.GetBytes(text.Replace("NOTE", "télé µs")),
        ["Shift-JIS comments"] = text => Encoding.Latin1.GetBytes(text.Replace("NOTE", ShiftJis)),
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["CR"] = text => Utf8(text.Replace('\n', '\r')),
        ["blank lines"] = text => Utf8(text.Replace("\n", "\n\n  \n")),
        ["blanks at the ends of lines"] = text => Utf8(text.Replace("\n", " \t\n")),
        ["no final line end"] = text => Utf8(text.TrimEnd('\n')),
        ["Ctrl-Z"] = text => Utf8(text.Replace("\n", "\r\n") + "\u001A"),
        ["Ctrl-Z up to the end of a sector"] = text => Utf8(text.TrimEnd('\n') + new string('\u001A', 100)),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Formats => [.. TextFormat.All.Select(format => format.File)];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Formats))]
    public void Encoding_and_line_ends_make_no_difference(string file)
    {
        var format = TextFormat.Named(file);
        var clean = format.Run(_folder, Utf8(format.Text));

        Assert.StartsWith("exit 0", clean);
        Assert.Contains(format.Expected, clean);
        var failures =
            from way in Ways
            let result = format.Run(_folder, way.Value(format.Text))
            where !result.StartsWith("exit 0", StringComparison.Ordinal) || !result.Contains(format.Expected)
            select $"{way.Key}: {result}".Replace('\u001A', '?');
        Assert.Empty(failures);
    }

    [Theory, MemberData(nameof(Formats))]
    public void Tabs_do_for_blanks_except_to_indent_yaml(string file)
    {
        var format = TextFormat.Named(file);

        Assert.Contains(
            file.EndsWith(".yaml", StringComparison.Ordinal) ? "here is a tab" : format.Expected,
            format.Run(_folder, Utf8(format.Text.Replace(' ', '\t')))
        );
    }

    [Theory, MemberData(nameof(Formats))]
    public void Letter_case_makes_no_difference_except_to_ld(string file)
    {
        var format = TextFormat.Named(file);
        var upper = format
            .Text.ToUpperInvariant()
            .Replace("IDLE.S", "idle.s")
            .Replace("LAMP", "lamp")
            .Replace("/D", "/d");

        Assert.Contains(
            file == "a.ld" ? "did you mean 'SECTIONS'?" : format.Expected,
            format.Run(_folder, Utf8(format.Text.ToLowerInvariant()))
        );
        if (file != "a.ld")
            Assert.Contains(format.Expected, format.Run(_folder, Utf8(upper)));
    }

    [Fact]
    public void A_word_in_a_comment_is_not_taken_for_a_keyword_of_ld() =>
        Assert.Contains("found '?'\n", TextFormat.Named("a.ld").Run(_folder, Utf8("SECTIONS { ? } /* keep it */")));

    [Fact]
    public void A_path_in_yaml_may_be_written_as_on_windows()
    {
        Directory.CreateDirectory(_folder["src"]);
        _folder.Write(Path.Combine("src", "p.s"), "1: bra 1b");

        Assert.Equal(
            0,
            Command.Run("test", _folder.Write("t.yaml", "firmware: src\\p.s\nsteps: [wait: 1ms]")).ExitCode
        );
    }

    [Fact]
    public void The_debugger_counts_lines_as_the_assembler_does()
    {
        var source = _folder.Write("p.s", Encoding.Latin1.GetBytes($"# {ShiftJis}\r\f\rhere: bra here\r"));

        Assert.Matches("3 +here: bra here", Command.Run("debug", source, "--batch").Out);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
