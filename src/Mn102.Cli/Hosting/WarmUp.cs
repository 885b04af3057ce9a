using Mn102.Emulation;
using Mn102.Hardware.Instructions;

namespace Mn102.Cli.Hosting;

/// <summary>
/// Most of a short run goes into loading the chip's tables and code. A second core does that while the first reads
/// input.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] arguments)
    {
        if (arguments is not ["run" or "demo" or "debug" or "tv" or "test", ..] || Environment.ProcessorCount < 2)
            return;
        new Thread(BuildChip) { IsBackground = true }.Start();
    }

    private static void BuildChip()
    {
        Machine.WarmUp();
        InstructionDecoder.TryDecode([], out _);
    }
}
