using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Debugging.Prompt;

/// <summary>Finds the files that debugger commands will read, so that no command before them writes over one.</summary>
internal sealed class ScriptFiles
{
    private readonly HashSet<string> _seen = [];
    private readonly Queue<string> _unread = [];

    public static void Protect(IEnumerable<string> scripts, IEnumerable<string> commands)
    {
        var files = new ScriptFiles();
        foreach (var script in scripts)
            files.AddScript(script);
        foreach (var command in commands)
            files.AddCommand(command);
        while (files._unread.TryDequeue(out var script))
        {
            foreach (var command in LinesOf(script))
                files.AddCommand(command);
        }
    }

    private static string[] LinesOf(string script)
    {
        try
        {
            // A pipe has no length, and can be read only once.
            var file = new FileInfo(RealFile.Find(Path.GetFullPath(script)).Path);
            return file is { Exists: true, Length: > 0 }
                ? UserFiles.ReadText(script, FileLimits.Script).Split('\n')
                : [];
        }
        catch (Exception error) when (error is InputException or ArgumentException)
        {
            // It is reported when its turn comes.
            return [];
        }
    }

    private static bool Abbreviates(string word, string command, int shortest) =>
        word.Length >= shortest && command.StartsWith(word, StringComparison.OrdinalIgnoreCase);

    private void AddScript(string path)
    {
        FileGuard.ProtectInput(path);
        if (_seen.Add(path))
            _unread.Enqueue(path);
    }

    private void AddCommand(string line)
    {
        if (line.Trim().Split([' ', '\t'], 2, StringSplitOptions.TrimEntries) is not [var word, var path])
            return;
        if (Abbreviates(word, "source", shortest: 2))
            AddScript(path);
        if (Abbreviates(word, "restore", shortest: 4))
            FileGuard.ProtectInput(path, FileRole.Snapshot);
    }
}
