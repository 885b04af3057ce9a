using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;

namespace Mn102.Debugging.Dap;

/// <summary>The requests that look at the machine or edit it.</summary>
internal sealed class DapViews(DebugSession session, DapDialect dialect, DapSources sources, DapMemory memory)
{
    private const int MaxInstructions = 10_000;

    /// <summary>References to variables. Those of blocks and registers count on from the last two.</summary>
    private const int Cpu = 1,
        Variables = 2,
        Peripherals = 3,
        Time = 4,
        Flags = 5,
        FirstBlock = 100,
        FirstRegister = 1000;

    private Debuggee Debuggee => session.Debuggee;

    private List<string> Blocks => [.. Debuggee.Registers.Select(register => register.Block).Distinct()];

    public object Answer(string command, JsonFields arguments) =>
        command switch
        {
            "stackTrace" => StackTrace(arguments),
            "scopes" => new
            {
                scopes = new[]
                {
                    Scope("CPU", Cpu),
                    Scope("Variables", Variables),
                    Scope("Peripherals", Peripherals),
                    Scope("Time", Time),
                },
            },
            "variables" => new
            {
                variables = Children(arguments.Number("variablesReference", 0, int.MaxValue)).ToList(),
            },
            "setVariable" => SetVariable(arguments),
            "setExpression" => new { value = ValueText.Of(Assign(arguments.RequiredText("expression"), arguments)) },
            "evaluate" => Evaluate(arguments.RequiredText("expression")),
            "readMemory" => memory.Read(arguments),
            "writeMemory" => memory.Write(arguments),
            "disassemble" => Disassemble(arguments),
            "source" => new { content = sources.TextOf(arguments) },
            _ => throw new DebugException($"the request '{command}' is not supported"),
        };

    /// <summary>A variable's name is an expression by itself, unless it is a field or a flag.</summary>
    public string ExpressionOf(long parent, string name) =>
        parent switch
        {
            Cpu or Flags or Time => "$" + name,
            >= FirstRegister when parent - FirstRegister < Debuggee.Registers.Count =>
                $"{Debuggee.Registers[(int)parent - FirstRegister].Name}.{name}",
            _ => name,
        };

    private static object Scope(string name, int variablesReference) =>
        new
        {
            name,
            variablesReference,
            expensive = false,
            presentationHint = variablesReference == Cpu ? "registers" : null,
        };

    private static string Reference(long address) => DapMemory.Reference(address);

    private static DapVariable Variable(
        string name,
        string value,
        string? evaluateName,
        int variablesReference = 0,
        long? address = null,
        string? type = null
    ) => new(name, value, evaluateName, variablesReference, address is null ? null : Reference(address.Value), type);

    private object StackTrace(JsonFields arguments)
    {
        var first = arguments.Number("startFrame", 0, int.MaxValue);
        var count = arguments.Number("levels", 0, int.MaxValue);
        return new
        {
            stackFrames = Debuggee
                .Backtrace()
                .Index()
                .Skip(first)
                .Take(count == 0 ? int.MaxValue : count)
                .Select(each =>
                {
                    var address = each.Item.Address;
                    var line = Debuggee.Map.LineAt(each.Item.Address);
                    var source = sources.SourceOf(line);
                    return new
                    {
                        id = each.Index + 1,
                        name = (Debuggee.Map.Near(address) ?? Reference(address))
                            + (each.Item.Inner?.Interrupt is { } group ? $" (interrupted by {group})" : ""),
                        source,
                        line = source is null ? 0 : sources.LineForClient(line),
                        column = source is null ? 0 : dialect.FirstColumn,
                        instructionPointerReference = Reference(address),
                    };
                }),
            totalFrames = Debuggee.Calls.Position.Depth + 1,
        };
    }

    private IEnumerable<DapVariable> Children(int parent) =>
        parent switch
        {
            Cpu => RegisterView
                .OfCpu(Debuggee)
                .Select(each =>
                    each.Name == "psw"
                        ? Variable("psw", ShownValues.OfPsw(each.Cell.Read()), "$psw", Flags)
                        : Variable(
                            each.Name,
                            ValueText.Of(each.Cell.Read(), 'x', each.Cell.Bits),
                            "$" + each.Name,
                            address: each.Cell.Read()
                        )
                ),
            Flags => Hardware.Instructions.Psw.FlagNames.Select(name => Evaluated(parent, name)),
            Time => ((string[])["us", "cycles", "instructions", "line"]).Select(name => Evaluated(parent, name)),
            Variables => Debuggee
                .Map.Symbols.Where(Debuggee.Map.IsVariable)
                .OrderBy(symbol => symbol.Address)
                .Select(symbol =>
                    Variable(
                        symbol.Name,
                        ValueText.Of(Debuggee.VariableOf(symbol).Read()),
                        symbol.Name,
                        address: symbol.Address
                    )
                ),
            Peripherals => Blocks.Select((name, index) => Variable(name, "", null, FirstBlock + index)),
            >= FirstRegister when Debuggee.Registers.ElementAtOrDefault(parent - FirstRegister) is { } register =>
                RegisterView
                    .Of(Debuggee, register)
                    .Fields.Select(each =>
                        Variable(
                            each.Field.Name,
                            ValueText.Of(each.Value),
                            ExpressionOf(parent, each.Field.Name),
                            type: $"{each.Field}"
                        )
                    ),
            >= FirstBlock when Blocks.ElementAtOrDefault(parent - FirstBlock) is { } block =>
                from each in Debuggee.Registers.Index()
                where each.Item.Block == block
                let view = RegisterView.Of(Debuggee, each.Item)
                select Variable(
                    each.Item.Name,
                    view.Hex,
                    each.Item.Name,
                    FirstRegister + each.Index,
                    each.Item.Address,
                    view.Evidence
                ),
            _ => [],
        };

    private DapVariable Evaluated(int parent, string name) =>
        Variable(
            name,
            ValueText.Of(DebugExpression.Parse(ExpressionOf(parent, name), Debuggee).Evaluate(), 'u'),
            ExpressionOf(parent, name)
        );

    /// <summary>The answer takes the variable's place in the editor, so it is written as the list writes it.</summary>
    private object SetVariable(JsonFields arguments)
    {
        var parent = arguments.Number("variablesReference", 0, int.MaxValue);
        var name = arguments.RequiredText("name");
        var value = Assign(ExpressionOf(parent, name), arguments);
        var shown = Children(parent).FirstOrDefault(each => each.Name == name);
        return new { value = shown?.Value ?? ValueText.Of(value), variablesReference = shown?.VariablesReference };
    }

    private long Assign(string target, JsonFields arguments)
    {
        var isPsw = target.Trim().TrimStart('$').Equals("psw", StringComparison.OrdinalIgnoreCase);
        var present = DebugExpression.Parse(target, Debuggee).Evaluate();
        return session.Assign(target, ShownValues.ToExpression(arguments.RequiredText("value"), present, isPsw));
    }

    private object Evaluate(string text)
    {
        var expression = DebugExpression.Parse(text, Debuggee);
        var cell = expression.Locate?.Invoke();
        var value = expression.Evaluate();
        return new
        {
            result = ValueText.Of(value),
            variablesReference = cell is RegisterCell { Field: null } register
                ? FirstRegister + Debuggee.Registers.ToList().IndexOf(register.Definition)
                : 0,
            memoryReference = Reference(cell?.Range?.Start ?? value & MemoryMap.AddressMask),
        };
    }

    private object Disassemble(JsonFields arguments)
    {
        var address = (int)memory.AddressOf(arguments) & MemoryMap.AddressMask;
        var offset = arguments.Number("instructionOffset", -MaxInstructions, MaxInstructions);
        var count = arguments.Number("instructionCount", 0, MaxInstructions);
        var lines =
            offset < 0
                ? Debuggee.Code.Before(address, -offset).Concat(Debuggee.Code.From(address))
                : Debuggee.Code.From(address).Skip(offset);
        return new
        {
            instructions = lines
                .Take(count)
                .Select(line => new
                {
                    address = Reference(line.Address),
                    instructionBytes = string.Join(' ', line.Bytes.Select(value => $"{value:X2}")),
                    instruction = line.Text,
                    symbol = Debuggee.Map.NameOf(line.Address),
                    location = sources.SourceOf(Debuggee.Map.LineAt(line.Address)),
                    line = sources.LineForClient(Debuggee.Map.LineAt(line.Address)),
                })
                .ToList(),
        };
    }

    private sealed record DapVariable(
        string Name,
        string Value,
        string? EvaluateName,
        int VariablesReference,
        string? MemoryReference,
        string? Type
    );
}
