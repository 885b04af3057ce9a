using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Conformance;

/// <summary>
/// Replays each vector twice: on plain memory, as programs run, and with every data access sent over the bus, where
/// stray ones show. So both of the CPU's paths are checked.
/// </summary>
internal sealed class VectorRunner(Engine engine)
{
    private readonly BareCore _direct = new(new MachineOptions { Engine = engine }.ForChip());
    private readonly WatchedCore _watched = new();

    /// <summary>
    /// The vectors whose instruction ran as compiled code. It leaves odd addresses and saturation to the interpreter.
    /// </summary>
    public long Compiled => _direct.Cpu.Jit?.Instructions ?? 0;

    /// <summary>What differs from the vector; nothing if it passes.</summary>
    public List<string> Run(TestVector vector)
    {
        _watched.Accessed.Clear();
        var differences = Run(_watched, vector);
        var stray = _watched.Accessed.Except(vector.Initial.Ram.Select(cell => cell.Address)).ToList();
        differences.AddRange(stray.Select(address => $"accesses 0x{address:X6}, which is not listed"));
        return differences.Count > 0 ? differences : Run(_direct, vector);
    }

    private static List<string> Run(BareCore core, TestVector vector)
    {
        var cpu = core.Cpu.State;
        var initial = vector.Initial;
        var final = vector.Final;
        cpu.Reset();
        initial.Registers.CopyTo(cpu.Registers, 0);
        cpu.Pc = initial.Pc;
        cpu.Mdr = initial.Mdr;
        cpu.StatusWord = (int)initial.Psw;
        foreach (var (address, value) in initial.Ram)
            core.Memory.Bytes[address] = value;

        var cycles = core.Cpu.Jit is null ? 0 : core.Cpu.RunCompiled();
        if (cycles == 0)
            cycles = core.Cpu.Run(budget: 1);

        List<string> differences = [];
        void Compare(string what, long actual, long expected)
        {
            if (actual != expected)
                differences.Add($"{what} is 0x{actual:X}, expected 0x{expected:X}");
        }

        Compare("PC", cpu.Pc, final.Pc);
        for (var i = 0; i < final.Registers.Length; i++)
            Compare(((CpuRegister)i).ToString(), cpu.Registers[i], final.Registers[i]);
        Compare("MDR", cpu.Mdr, final.Mdr);
        Compare("PSW", cpu.StatusWord, final.Psw);
        foreach (var (address, value) in final.Ram)
            Compare($"byte 0x{address:X6}", core.Memory.Bytes[address], value);
        if (cycles != vector.Cycles)
            differences.Add($"takes {cycles} cycles, expected {vector.Cycles}");

        ForgetVector(core, initial);
        return differences;
    }

    /// <summary>
    /// Leaves nothing for the next vector: no bytes, no decoded code, and no page that is watched for it.
    /// </summary>
    private static void ForgetVector(BareCore core, VectorState initial)
    {
        foreach (var (address, _) in initial.Ram)
            core.Memory.Bytes[address] = 0;
        core.Cpu.Code.Remove(initial.Pc);
        if (core is WatchedCore)
            return;

        var lastByte = (initial.Pc + InstructionForm.MaxLength - 1) & MemoryMap.AddressMask;
        foreach (var address in (uint[])[initial.Pc, lastByte])
        {
            var pageStart = (int)address & ~(Memory.PageSize - 1);
            core.Memory.Map(new AddressRange(pageStart, pageStart + Memory.PageSize), PageAccess.Ram);
        }
    }

    private sealed class WatchedCore : BareCore
    {
        public WatchedCore()
            : base(new MachineOptions { Engine = Engine.Interpreter }.ForChip()) =>
            Memory.Map(MemoryMap.Everything, PageAccess.Execute);

        public List<int> Accessed { get; } = [];

        public override int Read(int address, int bytes)
        {
            Accessed.AddRange(Enumerable.Range(address, bytes));
            return base.Read(address, bytes);
        }

        public override void Write(int address, int bytes, int value)
        {
            Accessed.AddRange(Enumerable.Range(address, bytes));
            base.Write(address, bytes, value);
        }
    }
}
