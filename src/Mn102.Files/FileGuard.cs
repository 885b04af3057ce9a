using System.Collections.Concurrent;
using Mn102.Hardware.Input;

namespace Mn102.Files;

/// <summary>
/// The one rule against lost files: a command writes over nothing that it reads, and nothing that is write-protected.
/// <para>
/// <see cref="UserFiles"/> reports every read here and asks before every write, so no command keeps a list of its
/// inputs. A command has just two duties. It reads its inputs before it writes, or names those that it will read
/// later with <see cref="ProtectInput"/>. And it calls <see cref="CheckOutputs"/> before it starts on its work.
/// </para>
/// </summary>
internal static class FileGuard
{
    private const string InUse = "cannot write: the command already reads or writes this file";

    /// <summary>The inputs of the command that this thread works for. Null in a library user's program.</summary>
    private static readonly AsyncLocal<ConcurrentDictionary<Input, Lazy<RealFile>>?> Inputs = new();

    /// <summary>Runs a command with its own record of inputs, which the threads that it starts share.</summary>
    public static T Run<T>(Func<T> command)
    {
        var outer = Inputs.Value;
        Inputs.Value = [];
        try
        {
            return command();
        }
        finally
        {
            Inputs.Value = outer;
        }
    }

    /// <summary>Keeps the command from writing over a file, which need not exist.</summary>
    public static void ProtectInput(string path, FileRole role = FileRole.Other)
    {
        if (Inputs.Value is not { } inputs || path.Length == 0 || path.Contains('\0'))
            return;

        // Links are followed only if something is written, and anew after each read in case they have changed.
        var fullPath = Path.GetFullPath(path);
        inputs[new Input(path, role)] = new Lazy<RealFile>(() => RealFile.Find(fullPath));
    }

    /// <summary>Protects the file that the shell has redirected standard input from. Windows locks it itself.</summary>
    public static void ProtectStandardInput()
    {
        if (!OperatingSystem.IsWindows())
            ProtectInput("/dev/stdin");
    }

    /// <summary>Fails now, and not after a long run, if an output cannot be written or is named twice.</summary>
    public static void CheckOutputs(params IEnumerable<PlannedOutput> outputs)
    {
        List<RealFile> earlier = [];
        foreach (var (path, role) in outputs)
        {
            if (path is null)
                continue;
            var file = CheckOutput(path, role);
            if (file.IsStream)
                continue;
            if (earlier.Exists(file.IsSameAs))
                throw new InputException(path, InUse);
            earlier.Add(file);
        }
    }

    /// <summary>Gives the file that the path leads to, if it may be written.</summary>
    public static RealFile CheckOutput(string path, FileRole role) =>
        FileErrors.Attempt(path, "write", () => FindWritable(path, role));

    private static RealFile FindWritable(string path, FileRole role)
    {
        var file = RealFile.Find(Path.GetFullPath(path));
        if (file.IsDevice)
            return file;
        if (FindInput(file, role) is { } input)
            throw new InputException(path, input == path ? InUse : $"{InUse}, as {input}");
        if (file.IsStream)
            return file;
        if (!Directory.Exists(Path.GetDirectoryName(file.Path)))
            throw new InputException(path, "cannot write: no such folder");
        if (file.IsWriteProtected())
            throw new InputException(path, "cannot write: the file is write-protected");
        return file;
    }

    /// <summary>The name under which the command reads the file in some other role; null if it does not.</summary>
    private static string? FindInput(RealFile output, FileRole role)
    {
        var names =
            from input in Inputs.Value ?? []
            where role == FileRole.Other || input.Key.Role != role
            where output.IsSameAs(input.Value.Value)
            select input.Key.Name;
        return names.Min(StringComparer.Ordinal);
    }

    private sealed record Input(string Name, FileRole Role);
}
