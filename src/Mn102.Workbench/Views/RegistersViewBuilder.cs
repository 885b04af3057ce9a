using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Inspection;
using Mn102.Hardware.Registers;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

internal static class RegistersViewBuilder
{
    public static RegistersView Build(RegistersQuery query, DebugSession session)
    {
        var block = query.Block;
        var filter = query.Filter;
        var chip = session.Debuggee.RequireChip();
        bool Matches(string name) => name.Contains(filter, StringComparison.OrdinalIgnoreCase);
        bool IsWanted(RegisterDefinition register) =>
            filter.Length == 0
                ? register.Block == block
                : Matches(register.Name) || register.Fields.Any(field => Matches(field.Name));

        var wanted = session.Debuggee.Registers.Where(IsWanted);
        return new RegistersView([.. wanted.Select(each => InfoOf(each, isUsed: chip.WasAccessed(each), session))]);
    }

    private static RegisterInfo InfoOf(RegisterDefinition register, bool isUsed, DebugSession session)
    {
        var state = RegisterView.Of(session.Debuggee, register);
        var fields =
            from each in state.Fields
            select new RegisterFieldInfo(each.Field.Name, each.Field.High, each.Field.Low, each.Value);
        bool Watches(Breakpoint each) => each.Kind == BreakKind.Write && each.Range.Start == register.Address;
        return new RegisterInfo(
            register.Name,
            register.Address,
            register.Bits,
            register.Reset,
            register.Readable,
            register.Writable,
            state.Value,
            Evidence: register.Evidence.ToString().ToLowerInvariant(),
            EvidenceText: state.Evidence,
            isUsed,
            IsWatched: session.Breakpoints.All.Any(Watches),
            [.. fields]
        );
    }
}
