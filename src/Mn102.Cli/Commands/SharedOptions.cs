using System.CommandLine;
using Mn102.Hardware.Registers;

namespace Mn102.Cli.Commands;

/// <summary>An option with one value, which its command reads through <see cref="Values"/>.</summary>
internal class TextOption : Option<string>
{
    public TextOption(string name, string value, string description)
        : base(name)
    {
        HelpName = value;
        Description = description;
        Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] next }]) result.AddError($"{name} needs a value, but is followed by {next}");
        });
    }

    public T? Read<T>(ParseResult arguments, Func<string, string, T> parse) =>
        arguments.GetValue(this) is { } text ? parse(Name, text) : default;
}

internal sealed class RegistersOption() : TextOption("--registers", "FILE", "Corrections to the register map.")
{
    public RegisterMap Load(ParseResult arguments) =>
        arguments.GetValue(this) is { } path ? RegisterMap.Default.WithCorrections(path) : RegisterMap.Default;
}

internal sealed class EngineOption() : TextOption("--engine", "interpreter", "How guest code is executed.")
{
    public void Check(ParseResult arguments) => Read(arguments, (option, text) => Values.Choice(option, text, "interpreter"));
}
