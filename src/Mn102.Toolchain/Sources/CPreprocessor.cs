using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Toolchain.Sources;

/// <summary>
/// Passes a source through the system's <c>cpp</c>. Its line markers keep errors pointing at the original files.
/// </summary>
internal static class CPreprocessor
{
    private const string Program = "cpp";

    /// <param name="path">The source.</param>
    /// <param name="folders">Where <c>#include</c> looks.</param>
    /// <param name="definitions">Each NAME or NAME=VALUE.</param>
    /// <param name="included">Hears of each file that <c>#include</c> has read, even if cpp then fails.</param>
    public static SourceFile Run(
        string path,
        IEnumerable<string> folders,
        IEnumerable<string> definitions,
        Action<string>? included
    )
    {
        // cpp would take a name that starts with one of these for an option, or for a file of options.
        var input = path is ['-' or '@', ..] ? "./" + path : path;
        string[] arguments =
        [
            "-x",
            "assembler-with-cpp",
            "-undef",
            "-nostdinc",
            "-fno-diagnostics-show-caret",
            .. folders.SelectMany(folder => (string[])["-I", folder]),
            .. definitions.SelectMany(definition => (string[])["-D", definition]),
            input,
        ];
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(Program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = UserFiles.ReadToEnd(path, process.StandardOutput.BaseStream);
            process.WaitForExit();
            foreach (var header in IncludedFiles(output))
            {
                FileGuard.ProtectInput(header);
                included?.Invoke(header);
            }

            if (process.ExitCode == 0)
                return SourceFile.Decode(path, output);

            var cause = errors.Result.Split('\n').FirstOrDefault(line => line.Contains("error"))
                ?? $"exit code {process.ExitCode}";
            throw new DiagnosticList().Stop(SourceLocation.WholeFile(path), $"{Program} failed: {cause}");
        }
        catch (Win32Exception)
        {
            throw new InputException("--cpp", $"cannot start '{Program}'; install a C preprocessor");
        }
    }

    /// <summary>File names are UTF-8 even where the source's own text is not.</summary>
    private static IEnumerable<string> IncludedFiles(byte[] output) =>
        from line in Encoding.UTF8.GetString(output).Split('\r', '\n')
        let marker = LineMarker.Parse(line)
        where marker is { EntersFile: true }
        select marker.File;
}
