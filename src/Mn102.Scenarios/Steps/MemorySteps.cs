using System.ComponentModel;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Settings;
using Mn102.Hardware;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind("write", "Changes memory or a CPU register, or writes a register of the chip as the CPU would.")]
internal sealed record WriteStep : Step
{
    [Description("Names an address, a symbol, a register, REGISTER.FIELD or a CPU register.")]
    public required string Write { get; init; }

    [Description("Gives the number to write.")]
    public long? Value { get; init; }

    [Description("Sets the size in bytes of a number in memory. The default is 2."), Limits(1, 4)]
    public int? Size { get; init; }

    [Description("Gives bytes in hexadecimal to put in ROM or RAM. Use it in place of 'value'.")]
    public HexBytes? Bytes { get; init; }

    public override void Check()
    {
        if ((Value is null) == (Bytes is null))
            throw Position.Error("'write' needs either 'value' or 'bytes'");
    }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var memory = context.Machine.Memory;
        if (Bytes is { Bytes: var bytes })
        {
            var address = context.Address(Write, Position);
            var addresses = Enumerable.Range(address, bytes.Length);
            if (addresses.Any(each => each > MemoryMap.AddressMask || !memory.IsRomOrRam(each)))
                throw Position.Error($"{Write} is not ROM or RAM; a register takes 'value'");
            return Do(() =>
            {
                for (var i = 0; i < bytes.Length; i++)
                    memory.Poke(address + i, bytes[i]);
            });
        }

        var cell = context.Cell(Write, Size, Position);
        var value = cell.Fit(Value!.Value)
            ?? throw Position.Error($"{Value} does not fit the {cell.Bits} bits of {Write}");
        return Do(() => cell.Write(value));
    }
}

/// <summary>An expectation of memory, which is tested again after every store to it.</summary>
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

[Kind("expect-value", "Expects a number in memory or a register. Reading it has no side effects.")]
internal sealed record ExpectValueStep : MemoryExpectation
{
    [Description("Names an address, a symbol, a register, REGISTER.FIELD or a CPU register.")]
    public required string ExpectValue { get; init; }

    [Description("Gives the expected number.")]
    public long? Is { get; init; }

    [Description("Gives the lowest number that passes. The comparison is unsigned.")]
    public long? AtLeast { get; init; }

    [Description("Gives the highest number that passes. The comparison is unsigned.")]
    public long? AtMost { get; init; }

    [Description("Sets the size in bytes of a number in memory. The default is 2."), Limits(1, 4)]
    public int? Size { get; init; }

    public override void Check()
    {
        var isExact = Is is not null;
        var isRange = AtLeast is not null || AtMost is not null;
        if (isExact == isRange)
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
        var expected = lowest == highest ? Show(lowest) : $"{Show(lowest)} to {Show(highest)}";
        bool Holds()
        {
            var value = cell.Read();
            return value >= lowest && value <= highest;
        }

        Failure Explain() => new($"the value of {ExpectValue}", expected, Show(cell.Read()));

        // A register can change without a store, so it is polled too.
        return new ExpectedCondition(Holds, Explain, cell is MemoryCell ? null : QuickPoll)
        {
            Attach = cell.Range is { } range ? WatchStores(context, range) : null,
        };
    }
}

[Kind("expect-memory", "Expects bytes in memory.")]
internal sealed record ExpectMemoryStep : MemoryExpectation
{
    [Description("Names an address or a symbol.")]
    public required string ExpectMemory { get; init; }

    [Description("Gives the expected bytes in hexadecimal.")]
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
            context.Machine.Memory.IsRomOrRam(address) ? null : QuickPoll
        )
        {
            Attach = WatchStores(context, range),
        };
    }
}
