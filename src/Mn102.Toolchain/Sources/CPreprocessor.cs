using System.ComponentModel;
using System.Diagnostics;
using Mn102.Hardware.Input;

namespace Mn102.Toolchain.Sources;

/// <summary>Passes a source through the system's <c>cpp</c>. Its line markers keep errors pointing at the original files.</summary>
internal static class CPreprocessor
{
    private const string Program = "cpp";

    public static SourceFile Run(string path, IEnumerable<string> folders, IEnumerable<string> definitions)
    {
        string[] arguments =
        [
            "-x", "assembler-with-cpp", "-undef", "-nostdinc", "-fno-diagnostics-show-caret",
            .. folders.SelectMany(folder => (string[])["-I", folder]),
            .. definitions.SelectMany(definition => (string[])["-D", definition]),
            path is ['-' or '@', ..] ? "./" + path : path,
        ];
        try
        {
            using var process =
                Process.Start(new ProcessStartInfo(Program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = UserFiles.ReadToEnd(path, process.StandardOutput.BaseStream);
            process.WaitForExit();
            if (process.ExitCode == 0) return SourceFile.Decode(path, output);

            var cause = errors.Result.Split('\n').FirstOrDefault(line => line.Contains("error")) ?? $"exit code {process.ExitCode}";
            throw new DiagnosticList().Stop(SourceLocation.WholeFile(path), $"{Program} failed: {cause}");
        }
        catch (Win32Exception)
        {
            throw new InputException("--cpp", $"cannot start '{Program}'; install a C preprocessor");
        }
    }
}
