using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Cli.Commands;

/// <summary>Copies firmware/starter, which is embedded, into a folder.</summary>
internal sealed class NewCommand : Command
{
    private const string Prefix = "starter/";

    public NewCommand(Terminal terminal)
        : base("new", "Write a starter firmware, with a scenario that tests it.")
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "Made if it is not there. No file in it is replaced.",
        };
        Arguments.Add(folder);
        SetAction(arguments => Write(arguments.GetRequiredValue(folder), terminal));
    }

    private static void Write(string folder, Terminal terminal)
    {
        if (folder is "" or ['-', '-', ..])
            throw new InputException("new", $"'{folder}' is not the name of a folder");
        if (File.Exists(folder))
            throw new InputException(folder, "is a file, not a folder");

        var assembly = typeof(NewCommand).Assembly;
        var files = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .ToDictionary(name => Path.Combine(folder, name[Prefix.Length..]));
        if (files.Keys.FirstOrDefault(Path.Exists) is { } taken)
            throw new InputException(taken, "is already there, so nothing was written");

        foreach (var (path, resource) in files)
        {
            using var contents = assembly.GetManifestResourceStream(resource)!;
            UserFiles.CreateFolderFor(path);
            UserFiles.Write(path, UserFiles.ReadToEnd(resource, contents));
            terminal.Print(path);
        }

        terminal.Error("In that folder, try 'mn102 tv main.s --watch' and 'mn102 test .'");
    }
}
