namespace Mn102.Emulation.Cpu;

/// <summary>The CPU's surroundings: accesses that are not plain memory, and what the interrupt controller must hear of.</summary>
internal interface ICpuBus
{
    /// <param name="address">Even, for a word.</param>
    /// <param name="bytes">1 or 2.</param>
    int Read(int address, int bytes);

    void Write(int address, int bytes, int value);

    void TrapUndefinedInstruction();

    /// <summary>An RTI is about to pop the frame at this address.</summary>
    void ReturnFromInterrupt(int frame);
}
