using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Tracking;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Debugging.Dap;

/// <summary>The requests that look at the machine or edit it.</summary>
internal sealed class DapViews(DebugSession session, DapDialect dialect, DapSources sources, DapMemory memory)
{
    private const int MaxInstructions = 10_000;

    // The client asks for a list of variables by one of these numbers. The registers of block N are FirstBlock + N, and
    // the fields of register N are FirstRegister + N.
    private const int Cpu = 1;
    private const int Variables = 2;
    private const int Peripherals = 3;
    private const int Time = 4;
    private const int Flags = 5;
    private const int FirstBlock = 100;
    private const int FirstRegister = 1000;

    private static readonly string[] TimeNames = ["us", "cycles", "instructions", "line"];

    private static object[] Scopes =>
        [Scope("CPU", Cpu), Scope("Variables", Variables), Scope("Peripherals", Peripherals), Scope("Time", Time)];

    private Debuggee Debuggee => session.Debuggee;

    private List<string> Blocks => [.. Debuggee.Registers.Select(register => register.Block).Distinct()];

    public object Answer(string command, JsonFields arguments) =>
        command switch
        {
            "stackTrace" => StackTrace(arguments),
            "scopes" => new { scopes = Scopes },
            "variables" => new { variables = Children(ParentIn(arguments)).ToList() },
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

    private static int ParentIn(JsonFields arguments) => arguments.Number("variablesReference", 0, int.MaxValue);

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
        var frames = Debuggee.Backtrace().Select((frame, index) => StackFrame(index + 1, frame.Address, frame.Inner));
        return new
        {
            stackFrames = frames.Skip(first).Take(count == 0 ? int.MaxValue : count),
            totalFrames = Debuggee.Calls.Position.Depth + 1,
        };
    }

    private object StackFrame(int id, int address, Frame? inner)
    {
        var line = Debuggee.Map.LineAt(address);
        var source = sources.SourceOf(line);
        var remark = inner?.Interrupt is { } group ? $" (interrupted by {group})" : "";
        return new
        {
            id,
            name = (Debuggee.Map.Near(address) ?? Reference(address)) + remark,
            source,
            line = source is null ? 0 : sources.LineForClient(line),
            column = source is null ? 0 : dialect.FirstColumn,
            instructionPointerReference = Reference(address),
        };
    }

    private IEnumerable<DapVariable> Children(int parent) =>
        parent switch
        {
            Cpu => RegisterView.OfCpu(Debuggee).Select(each => CpuRegister(each.Name, each.Cell)),
            Flags => Psw.FlagNames.Select(name => Evaluated(parent, name)),
            Time => TimeNames.Select(name => Evaluated(parent, name)),
            Variables => ProgramVariables(),
            Peripherals => Blocks.Select((name, index) => Variable(name, "", evaluateName: null, FirstBlock + index)),
            >= FirstRegister when parent - FirstRegister < Debuggee.Registers.Count => FieldsOf(parent),
            >= FirstBlock when parent - FirstBlock < Blocks.Count => RegistersOf(Blocks[parent - FirstBlock]),
            _ => [],
        };

    private static DapVariable CpuRegister(string name, CpuCell cell)
    {
        var value = cell.Read();
        return name == "psw"
            ? Variable(name, ShownValues.OfPsw(value), "$psw", Flags)
            : Variable(name, ValueText.Of(value, 'x', cell.Bits), "$" + name, address: value);
    }

    private IEnumerable<DapVariable> ProgramVariables() =>
        from symbol in Debuggee.Map.Symbols
        where Debuggee.Map.IsVariable(symbol)
        orderby symbol.Address
        let value = ValueText.Of(Debuggee.VariableOf(symbol).Read())
        select Variable(symbol.Name, value, symbol.Name, address: symbol.Address);

    private IEnumerable<DapVariable> RegistersOf(string block)
    {
        foreach (var (index, register) in Debuggee.Registers.Index().Where(each => each.Item.Block == block))
        {
            var view = RegisterView.Of(Debuggee, register);
            var fields = FirstRegister + index;
            yield return Variable(register.Name, view.Hex, register.Name, fields, register.Address, view.Evidence);
        }
    }

    private IEnumerable<DapVariable> FieldsOf(int parent)
    {
        var register = RegisterView.Of(Debuggee, Debuggee.Registers[parent - FirstRegister]);
        foreach (var (field, value) in register.Fields)
            yield return Variable(field.Name, ValueText.Of(value), ExpressionOf(parent, field.Name), type: $"{field}");
    }

    private DapVariable Evaluated(int parent, string name)
    {
        var expression = ExpressionOf(parent, name);
        return Variable(name, ValueText.Of(Debuggee.Evaluate(expression), 'u'), expression);
    }

    /// <summary>The answer takes the variable's place in the editor, so it is written as the list writes it.</summary>
    private object SetVariable(JsonFields arguments)
    {
        var parent = ParentIn(arguments);
        var name = arguments.RequiredText("name");
        var value = Assign(ExpressionOf(parent, name), arguments);
        var shown = Children(parent).FirstOrDefault(each => each.Name == name);
        return new { value = shown?.Value ?? ValueText.Of(value), variablesReference = shown?.VariablesReference };
    }

    private long Assign(string target, JsonFields arguments)
    {
        var isPsw = target.Trim().TrimStart('$').Equals("psw", StringComparison.OrdinalIgnoreCase);
        var present = Debuggee.Evaluate(target);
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
            memoryReference = Reference(cell?.Range?.Start ?? (value & MemoryMap.AddressMask)),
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
        return new { instructions = lines.Take(count).Select(DisassembledInstruction).ToList() };
    }

    private object DisassembledInstruction(CodeLine code)
    {
        var line = Debuggee.Map.LineAt(code.Address);
        return new
        {
            address = Reference(code.Address),
            instructionBytes = string.Join(' ', code.Bytes.Select(value => $"{value:X2}")),
            instruction = code.Text,
            symbol = Debuggee.Map.NameOf(code.Address),
            location = sources.SourceOf(line),
            line = sources.LineForClient(line),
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
