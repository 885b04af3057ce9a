using System.CommandLine;
using System.CommandLine.Parsing;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Cli.Options;

internal static class ArgumentParser
{
    /// <summary>No response files: an argument that starts with @ is a file name like any other.</summary>
    /// <exception cref="InputException">An option is unknown.</exception>
    public static ParseResult Parse(Command command, string[] arguments) =>
        command.Parse(
            OptionSpellings.Normalize(command, arguments),
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );

    public static string UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help =
            parsed.CommandResult.Parent is CommandResult ? $"see 'mn102 {command.Name} --help'" : "see 'mn102 --help'";
        if (parsed.UnmatchedTokens.Count == 0)
            return $"{parsed.Errors[0].Message.TrimEnd('.')}; {help}";

        var word = parsed.UnmatchedTokens[0];
        var options = command.Options.Select(option => option.Name);
        var known = options.Concat(command.Subcommands.Select(subcommand => subcommand.Name));
        var hint = Spelling.Hint(word, known);
        return $"unexpected '{word}'{(hint.Length > 0 ? hint : $"; {help}")}";
    }
}
