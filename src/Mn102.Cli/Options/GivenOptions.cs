using System.CommandLine;

namespace Mn102.Cli.Options;

internal static class GivenOptions
{
    /// <summary>The first of them that is on the command line; null if none is.</summary>
    public static Option? FirstGiven(this ParseResult arguments, IEnumerable<Option> options) =>
        options.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false });
}
