using System.CommandLine;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Toolchain.Exports;

namespace Mn102.Cli.Commands;

internal sealed class RegistersCommand : Command
{
    private readonly Argument<string?> _name = new("NAME")
    {
        Description = "A register or OSD code word, a block such as osd, or the start of several names.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly TextOption _format = new(
        "--format",
        "table|json|svd|inc|h",
        "Default table. The last three export the whole map."
    );
    private readonly RegistersOption _registers = new();

    public RegistersCommand(Terminal terminal)
        : base("registers", "Show the register map, with the evidence for each row.")
    {
        Arguments.Add(_name);
        Options.Add(_format);
        Options.Add(_registers);
        SetAction(arguments =>
        {
            var format = _format.Read(arguments, (option, text) =>
                Values.Choice(option, text, "table", "json", "svd", "inc", "h")
            );
            var map = _registers.Load(arguments, terminal);
            var name = arguments.GetValue(_name) ?? "";
            if (format is null or "table")
                Select(map, name).PrintTable(terminal);
            else if (format == "json")
                terminal.PrintJson(Select(map, name).WriteJson);
            else if (name.Length > 0)
                throw new InputException(name, $"--format {format} exports the whole map, so leave the name out");
            else
                terminal.Out.Write(Export(map, format));
        });
    }

    private static string Export(RegisterMap map, string format) =>
        format switch
        {
            "svd" => SvdWriter.Write(map),
            "inc" => IncludeWriter.Write(map),
            _ => HeaderWriter.Write(map),
        };

    private static RegisterListing Select(RegisterMap map, string name)
    {
        var exact = map.Find(name);
        bool Matches(WordLayout layout, string block) =>
            exact is not null
                ? ReferenceEquals(layout, exact)
                : layout.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                    || block.Equals(name, StringComparison.OrdinalIgnoreCase);

        var listing = new RegisterListing(
            [.. map.Registers.Where(register => Matches(register, register.Block))],
            [.. map.CodeWords.Where(word => Matches(word, "osd"))]
        );
        if (listing.Registers.Count + listing.CodeWords.Count > 0)
            return listing;

        var hint = Spelling.Hint(name, map.Names.Concat(map.Registers.Select(register => register.Block)));
        throw new InputException(name, $"no register or block has this name{hint}");
    }
}
