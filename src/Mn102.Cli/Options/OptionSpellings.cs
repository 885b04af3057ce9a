using System.CommandLine;
using System.Text.RegularExpressions;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Cli.Options;

/// <summary>
/// Rewrites a command line into the spellings that the parser knows, and refuses unknown options.
/// <para>
/// Makefiles for GNU's tools write <c>-Iinclude</c>, <c>--Map=x</c> and <c>-Wl,-Ttext,80000</c>. The parser takes
/// any word that it does not know for a file's name, so a wrong option would be reported as a missing file.
/// </para>
/// </summary>
internal static partial class OptionSpellings
{
    /// <summary>ld takes its long options with one dash or two.</summary>
    private static readonly string[] LdOptions =
    [
        "-Ttext",
        "-Tdata",
        "-Tbss",
        "-Ttext-segment",
        "-Map",
        "--entry",
        "--just-symbols",
        "--script",
        "--defsym",
        "--section-start",
    ];

    /// <summary>ld lets a later one of these replace an earlier one, so a makefile can add to common flags.</summary>
    private static readonly string[] LastOneWins = ["-Ttext", "-Tdata", "-Tbss", "-Ttext-segment", "--map", "--entry"];

    /// <exception cref="InputException">An option is unknown, and the user has not asked for help.</exception>
    public static List<string> Normalize(Command root, string[] arguments)
    {
        var command = root;
        var wantsHelp = false;
        string? unknown = null;
        List<string> result = [];
        Dictionary<Option, int> valuePositions = [];
        void AddWithValue(Option option, string word, string value)
        {
            if (IsReplaceable(option) && valuePositions.TryGetValue(option, out var earlier))
            {
                result[earlier] = value;
                return;
            }

            result.AddRange([word, value]);
            valuePositions[option] = result.Count - 1;
        }

        // The words still to be read. A word in another spelling is pushed back as the words that it stands for.
        var rest = new Stack<string>(Enumerable.Reverse(arguments));
        while (rest.TryPop(out var word))
        {
            if (word == "--")
            {
                result.AddRange([word, .. rest]);
                break;
            }

            var options = command.Options.Union(root.Options.Where(option => option.Recursive)).ToList();
            if (word is not ['-', _, ..])
            {
                var subcommand = command.Subcommands.FirstOrDefault(candidate => candidate.Name == word);

                // The parser reports a misspelt command, whose options cannot be known here.
                if (subcommand is null && command.Arguments.Count == 0 && unknown is null)
                    return [.. result, word, .. rest];
                command = subcommand ?? command;
                result.Add(word);
            }
            else if (Find(options, word) is { } option)
            {
                wantsHelp |= option.Name == "--help";
                if (TakesValue(option) && rest.TryPop(out var value))
                    AddWithValue(option, word, value);
                else
                    result.Add(word);
            }
            else if (Respell(word, options, rest.FirstOrDefault()) is { } words)
            {
                foreach (var part in Enumerable.Reverse(words))
                    rest.Push(part);
            }
            else
            {
                var isKnown = Find(options, word.Split('=', ':')[0]) is not null;
                if (!isKnown && !Path.Exists(word))
                    unknown ??= word.Split('=')[0];
                result.Add(word);
            }
        }

        return unknown is null || wantsHelp ? result : throw Unknown(unknown, command);
    }

    private static Option? Find(List<Option> options, string name) =>
        options.Find(option => option.Name == name || option.Aliases.Contains(name));

    private static bool TakesValue(Option option) => option.Arity.MinimumNumberOfValues > 0;

    /// <summary>The --entry of disasm is a list, and keeps every value.</summary>
    private static bool IsReplaceable(Option option) => option is TextOption && LastOneWins.Contains(option.Name);

    /// <summary>The words that this one stands for; null if it is no other spelling of the command's options.</summary>
    private static string[]? Respell(string word, List<Option> options, string? next)
    {
        var isLinking = Find(options, "--link-symbol") is not null;
        if (isLinking && word.StartsWith("-Wl,", StringComparison.Ordinal))
            return [.. word.Split(',').Skip(1).Select(part => LdDefsym().Replace(part, "--link-symbol"))];

        var parts = word.Split('=', 2);
        var name = Array.Find(LdOptions, known => isLinking && known.TrimStart('-') == parts[0].TrimStart('-'))
            ?? parts[0];
        if (Find(options, name) is { } option)
            return TakesValue(option) ? [name, .. parts[1..]] : null;

        // A value may follow a one-letter option without a blank.
        if (Find(options, word[..2]) is not { } letter || !TakesValue(letter))
            return null;
        return IsLongOption(word, options, next) ? null : [word[..2], word[2..]];
    }

    /// <summary>Whether a word such as -Trodata=9000 or -engine only starts like -T or -e.</summary>
    private static bool IsLongOption(string word, List<Option> options, string? next) =>
        word[1] switch
        {
            'T' => SectionAddress().IsMatch($"{word} {next}") && !File.Exists(word[2..]),
            'e' => word[2..].Contains('-') || word == "-ex" || Find(options, "-" + word.Split('=')[0]) is not null,
            'o' => word.Split('=')[0] == "-oformat",
            _ => false,
        };

    private static InputException Unknown(string word, Command command)
    {
        // Any letter is one mistake away from every other, so a hint among them would be a guess.
        var names = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name));
        var hint = word.Length > 2 ? Spelling.Hint(word, names.Where(name => name.Length > 2)) : "";
        var help = $"; see '{FullName(command)} --help'";
        return new InputException(word, $"unknown option{(hint.Length > 0 ? hint : help)}");
    }

    private static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    [GeneratedRegex("^--?defsym(?=$|=)")]
    private static partial Regex LdDefsym();

    [GeneratedRegex("^-T[a-z-]+(=| (0[xX])?[0-9][0-9A-Fa-f]*$)")]
    private static partial Regex SectionAddress();
}
