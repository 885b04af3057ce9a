using Mn102.Files;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Macros;

internal sealed record MacroParameter(string Name, string Default, bool IsRequired, bool TakesTheRest)
{
    /// <summary><c>name[:req|:vararg][=default]</c></summary>
    public static MacroParameter Parse(MacroArgument written, SourceLocation location)
    {
        var parts = (written.Name ?? written.Value).Split(':', 2);
        if (parts[0].Length == 0 || !parts[0].All(Scanner.IsWordLetter) || parts is [_, not ("req" or "vararg")])
        {
            throw new SourceException(
                location,
                $"'{string.Join(':', parts)}' is not a parameter; write name, name=default, name:req or name:vararg"
            );
        }

        var defaultValue = written.Name is null ? "" : written.Value;
        return new MacroParameter(
            parts[0],
            defaultValue,
            IsRequired: parts is [_, "req"],
            TakesTheRest: parts is [_, "vararg"]
        );
    }
}

internal sealed record Macro(string Name, List<MacroParameter> Parameters, MacroBody Body, SourceLocation DefinedAt)
{
    /// <summary>The value of each parameter in a call.</summary>
    public Dictionary<string, string> Bind(string text, SourceLocation location)
    {
        Dictionary<string, string> values = [];
        var position = 0;
        foreach (var (name, value, start) in Split(text))
        {
            if (name is not null && Parameters.Exists(parameter => parameter.Name == name))
            {
                values[name] = value;
            }
            else if (position < Parameters.Count && Parameters[position].TakesTheRest)
            {
                values[Parameters[position].Name] = text[start..];
                break;
            }
            else if (name is not null)
            {
                var hint = Spelling.Hint(name, Parameters.Select(parameter => parameter.Name));
                throw new SourceException(location, $"macro '{Name}' has no parameter '{name}'{hint}");
            }
            else if (position < Parameters.Count)
            {
                values[Parameters[position].Name] = value;
                position++;
            }
            else
            {
                throw new SourceException(
                    location,
                    $"too many arguments: macro '{Name}', defined at {DefinedAt}, takes {Parameters.Count}"
                );
            }
        }

        foreach (var parameter in Parameters)
        {
            if (!string.IsNullOrEmpty(values.GetValueOrDefault(parameter.Name)))
                continue;
            if (parameter.IsRequired)
                throw new SourceException(location, $"macro '{Name}' needs a value for '{parameter.Name}'");
            values[parameter.Name] = parameter.Default;
        }

        return values;
    }

    /// <summary>
    /// Splits a call as a reader would, minding parentheses. A source for GNU as may rely on its other way of
    /// splitting, so that is used if the first gives the wrong number of arguments and GNU's does not give too many.
    /// </summary>
    private List<MacroArgument> Split(string text)
    {
        var plain = ArgumentSplitter.Split(text, mindParentheses: true);
        if (!text.Contains('('))
            return plain;
        var gnu = ArgumentSplitter.Split(text, mindParentheses: false);
        var fitsPlainly =
            plain.Count <= Parameters.Count
            && Parameters.Skip(plain.Count).All(parameter => parameter.Default.Length > 0);
        return fitsPlainly || gnu.Count > Parameters.Count ? plain : gnu;
    }
}
