using System.ComponentModel;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Settings;
using Mn102.Hardware;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind("write", "Changes memory or a CPU register, or writes a register of the chip as the CPU would.")]
internal sealed record WriteStep : Step
{
    [Description("An address, symbol, register, REGISTER.FIELD or CPU register.")]
    public required string Write { get; init; }

    [Description("The number to put there.")]
    public long? Value { get; init; }

    [Description("Its bytes, if it goes to memory. Default 2."), Limits(1, 4)]
    public int? Size { get; init; }

    [Description("Bytes in hexadecimal to put in ROM or RAM, in place of a value.")]
    public HexBytes? Bytes { get; init; }

    public override void Check()
    {
        if (Value is null == Bytes is null)
            throw Position.Error("'write' needs either 'value' or 'bytes'");
    }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var memory = context.Machine.Memory;
        if (Bytes is { Bytes: var bytes })
        {
            var address = context.Address(Write, Position);
            if (
                Enumerable
                    .Range(address, bytes.Length)
                    .Any(each => each > MemoryMap.AddressMask || !memory.IsRomOrRam(each))
            )
            {
                throw Position.Error($"{Write} is not ROM or RAM; a register takes 'value'");
            }

            return Do(() => Array.ForEach([.. bytes.Index()], each => memory.Poke(address + each.Index, each.Item)));
        }

        var cell = context.Cell(Write, Size, Position);
        var value = cell.Fit(Value!.Value)
            ?? throw Position.Error($"{Value} does not fit the {cell.Bits} bits of {Write}");
        return Do(() => cell.Write(value));
    }
}

/// <summary>An expectation of memory, which is looked at again after every store to it.</summary>
internal abstract record MemoryExpectation : StateExpectation
{
    protected static Func<Action> WatchStores(StepContext context, AddressRange range) =>
        () =>
        {
            var memory = context.Machine.Memory;
            void Stop(int address, int bytes, bool isWrite, int value) => context.Machine.Control.RequestStop();
            memory.Watch(range, reads: false, writes: true);
            memory.Accessed += Stop;
            return () =>
            {
                memory.Accessed -= Stop;
                memory.Unwatch(range, reads: false, writes: true);
            };
        };
}

[Kind("expect-value", "Expects a number. Looking has no side effects.")]
internal sealed record ExpectValueStep : MemoryExpectation
{
    [Description("An address, symbol, register, REGISTER.FIELD or CPU register.")]
    public required string ExpectValue { get; init; }

    [Description("The number.")]
    public long? Is { get; init; }

    [Description("The lowest that will do, unsigned.")]
    public long? AtLeast { get; init; }

    [Description("The highest that will do, unsigned.")]
    public long? AtMost { get; init; }

    [Description("Its bytes, if it lies in memory. Default 2."), Limits(1, 4)]
    public int? Size { get; init; }

    public override void Check()
    {
        if (Is is null == (AtLeast is null && AtMost is null))
            throw Position.Error("'expect-value' needs either 'is', or 'at-least' or 'at-most'");
    }

    protected override ExpectedCondition Build(StepContext context)
    {
        var cell = context.Cell(ExpectValue, Size, Position);
        long Fit(long value) =>
            cell.Fit(value) ?? throw Position.Error($"{value} does not fit the {cell.Bits} bits of {ExpectValue}");
        var lowest = Fit(Is ?? AtLeast ?? 0);
        var highest = Fit(Is ?? AtMost ?? -1);
        static string Show(long value) => value < 10 ? $"{value}" : $"{value} (0x{value:X})";
        return new ExpectedCondition(
            () => cell.Read() is var value && value >= lowest && value <= highest,
            () =>
                new Failure(
                    $"the value of {ExpectValue}",
                    lowest == highest ? Show(lowest) : $"{Show(lowest)} to {Show(highest)}",
                    Show(cell.Read())
                ),
            cell is MemoryCell ? null : QuickLook
        )
        {
            Attach = cell.Range is { } range ? WatchStores(context, range) : null,
        };
    }
}

[Kind("expect-memory", "Expects bytes in memory.")]
internal sealed record ExpectMemoryStep : MemoryExpectation
{
    [Description("An address or symbol.")]
    public required string ExpectMemory { get; init; }

    [Description("In hexadecimal.")]
    public required HexBytes Bytes { get; init; }

    protected override ExpectedCondition Build(StepContext context)
    {
        var address = context.Address(ExpectMemory, Position);
        var range = new AddressRange(address, address + Bytes.Bytes.Length);
        if (range.End > MemoryMap.Everything.End)
            throw Position.Error("the bytes run past the last address");
        byte[] Actual() => context.Machine.Peek(address, range.Length);
        return new ExpectedCondition(
            () => Actual().SequenceEqual(Bytes.Bytes),
            () => new Failure($"the bytes at {ExpectMemory}", $"{Bytes}", $"{new HexBytes(Actual())}"),
            context.Machine.Memory.IsRomOrRam(address) ? null : QuickLook
        )
        {
            Attach = WatchStores(context, range),
        };
    }
}
