using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Output;

/// <summary>Results go to standard output, everything else to standard error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Err)
{
    /// <summary>Standard input and output as bytes.</summary>
    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    public Func<Stream> OpenOutput { get; init; } = () => Stream.Null;

    /// <summary>Whether standard error is a screen, on which a line can be drawn over.</summary>
    public Func<bool> IsInteractive { get; init; } = () => false;

    /// <summary>Gives a way to read keys; null unless a person is typing at a screen.</summary>
    public Func<Func<ConsoleKeyInfo>?> OpenKeyboard { get; init; } = () => null;

    /// <summary>Until the result is disposed, Ctrl-C calls the action and does not end the command.</summary>
    public Func<Action, IDisposable?> CatchInterrupt { get; init; } = _ => null;

    public void Print(string line) => Out.WriteLine(Printable(line));

    public void Error(string line) => Err.WriteLine(Printable(line));

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var line in diagnostics.SelectMany(diagnostic => diagnostic.Lines()))
            Error(line);
    }

    public void PrintJson(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
            write(json);
        Out.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    /// <summary>Names from files may hold line ends or escape sequences, which must not act on the terminal.</summary>
    private static string Printable(string line) =>
        line.Any(IsHidden)
            ? string.Concat(line.Select(letter => IsHidden(letter) ? $"\\u{(int)letter:X4}" : letter.ToString()))
            : line;

    private static bool IsHidden(char letter) =>
        char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format;
}
