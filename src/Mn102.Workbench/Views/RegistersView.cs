using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Inspection;
using Mn102.Hardware.Registers;

namespace Mn102.Workbench.Views;

internal static class RegistersView
{
    /// <summary>
    /// The registers of a block, or with a filter, those of any block that have it in their name or in a field's.
    /// </summary>
    public static object Of(JsonFields fields, DebugSession session)
    {
        var debuggee = session.Debuggee;
        var block = fields.Text("block");
        var part = fields.Text("filter") ?? "";
        var chip = debuggee.Chip();
        bool Has(string name) => name.Contains(part, StringComparison.OrdinalIgnoreCase);
        bool IsWanted(RegisterDefinition register) =>
            part.Length == 0
                ? register.Block == block
                : Has(register.Name) || register.Fields.Any(field => Has(field.Name));
        return new
        {
            Registers = debuggee
                .Registers.Where(IsWanted)
                .Select(register => RegisterView.Of(debuggee, register))
                .Select(view => new
                {
                    view.Definition.Name,
                    view.Definition.Address,
                    view.Definition.Bits,
                    view.Definition.Reset,
                    view.Definition.Readable,
                    view.Definition.Writable,
                    view.Value,
                    Evidence = view.Definition.Evidence.ToString().ToLowerInvariant(),
                    EvidenceText = view.Evidence,
                    IsUsed = chip.WasAccessed(view.Definition),
                    IsWatched = session.Breakpoints.All.Any(each =>
                        each.Kind == BreakKind.Write && each.Range.Start == view.Definition.Address
                    ),
                    Fields = view.Fields.Select(each => new
                    {
                        each.Field.Name,
                        each.Field.High,
                        each.Field.Low,
                        each.Value,
                    }),
                }),
        };
    }
}
