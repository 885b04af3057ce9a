using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Debugging.Inspection;
using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Options;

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
            if (result.Tokens is [{ Value: ['-', '-', ..] next }])
                result.AddError($"{name} needs a value, but is followed by {next}");
        });
    }

    public T? Read<T>(ParseResult arguments, Func<string, string, T> parse) =>
        arguments.GetValue(this) is { } text ? parse(Name, text) : default;
}

/// <summary>An option that may be given several times.</summary>
internal sealed class ListOption : Option<string[]>
{
    public ListOption(string name, string value, string description, params string[] aliases)
        : base(name, aliases)
    {
        HelpName = value;
        Description = $"{description}; repeatable.";
    }

    public string[] Read(ParseResult arguments) => arguments.GetValue(this) ?? [];
}

internal sealed class ChipOption()
    : TextOption("--chip", "PART", $"One of {string.Join(", ", ChipModel.All)}; default the first.")
{
    public ChipModel Read(ParseResult arguments) =>
        Read(arguments, (option, text) => Values.Choice(option, text, ChipModel.All, chip => chip.Name))
        ?? ChipModel.All[0];
}

internal sealed class RegistersOption() : TextOption("--registers", "FILE", "Corrections to the register map.")
{
    public RegisterMap Load(ParseResult arguments, Terminal terminal)
    {
        var map = arguments.GetValue(this) is { } path
            ? RegisterMap.Default.WithCorrections(path)
            : RegisterMap.Default;
        terminal.Report(map.Warnings.Select(Diagnostic.Of));
        return map;
    }
}

internal sealed class EngineOption()
    : TextOption("--engine", "compiled|interpreter", "How guest code is executed; default compiled.")
{
    public Engine Read(ParseResult arguments) =>
        Read(arguments, (option, text) => Values.Choice(option, text, "compiled", "interpreter")) == "interpreter"
            ? Engine.Interpreter
            : Engine.Compiled;
}

internal sealed class HistoryOption()
    : TextOption("--history", "MB", $"Memory for going back in time; default {DebugTarget.DefaultHistoryBytes >> 20}.")
{
    public long Read(ParseResult arguments) =>
        Read<long?>(arguments, (option, text) => (long)AddressText.Number(option, text, 1, ushort.MaxValue) << 20)
        ?? DebugTarget.DefaultHistoryBytes;
}
