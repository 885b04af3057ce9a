using System.CommandLine;

namespace Mn102.Cli.Options;

internal static class OptionExtensions
{
    /// <summary>The first of them that is on the command line; null if none is.</summary>
    public static Option? FirstGiven(this ParseResult arguments, IEnumerable<Option> options) =>
        options.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false });

    public static void AddOptions(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
            command.Options.Add(option);
    }
}
