namespace Mn102.Emulation.Cpu;

/// <summary>
/// The CPU's surroundings: accesses that are not plain memory, and what the interrupt controller must hear of.
/// </summary>
internal interface ICpuBus
{
    /// <param name="address">Even, for a word.</param>
    /// <param name="bytes">1 or 2.</param>
    int Read(int address, int bytes);

    void Write(int address, int bytes, int value);

    /// <summary>
    /// Whether reading the byte costs no time and sets nothing off, and only a write or an alarm can change it.
    /// </summary>
    bool IsSafeToPoll(int address);

    void TrapUndefinedInstruction();

    /// <summary>An RTI pops the frame at this address. The PC is at the RTI, but the clock may be behind.</summary>
    void ReturnFromInterrupt(int frame);
}
