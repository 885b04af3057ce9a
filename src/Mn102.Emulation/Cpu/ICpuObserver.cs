using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// Hears of each thing the CPU does once its registers show the result, but while the clock is still at its start.
/// </summary>
internal interface ICpuObserver
{
    void Executed(int address, Operation operation, int cycles);

    void EnteredInterrupt(int returnAddress, int level, int cycles);
}
