using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Emulation.Setup;
using Mn102.Emulation.Yaml;

namespace Mn102.Cli.Commands;

internal sealed class BoardCommand : Command
{
    public BoardCommand(Terminal terminal)
        : base("board", "Print the reference TV's board file, to start your own from.")
    {
        var schema = new Option<bool>("--schema") { Description = "Print the JSON Schema of board files instead." };
        Options.Add(schema);
        SetAction(arguments => terminal.Out.Write(arguments.GetValue(schema) ? Schema : ReferenceBoard.Yaml));
    }

    public static string Schema => SchemaWriter.Write(typeof(BoardFile), "mn102 board");
}
