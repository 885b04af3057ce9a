using Mn102.Cli.Hosting;
using Mn102.Emulation;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Workbench;

namespace Mn102.Tests.Workbench;

/// <summary>What the workbench's tests put on it.</summary>
internal static class Firmware
{
    /// <summary>"HI" painted on at once, in row 15.</summary>
    public const string Captions = "Scenarist_SCC V1.0\r\n\r\n01:00:05;00\t9429 9470 c849\r\n";

    /// <summary>It counts in D0, and keeps the count in RAM.</summary>
    public const string Counter = """
        start:  mov     0xA000,a3
                sub     d0,d0
        loop:   add     1,d0
                jsr     keep
                bra     loop
        keep:   mov     d0,(count)
                rts
                .bss
        count:  .space  2
        """;

    private static readonly Lazy<FirmwareImage> TvImage = new(() => BuiltInFirmware.Assemble(RegisterMap.Default));

    /// <summary>The TV over colour bars.</summary>
    public static WorkbenchOptions Tv(MachineOptions? options = null) =>
        new(_ => new Machine(TvImage.Value, options)) { BuiltInSource = BuiltInFirmware.Source };

    public static WorkbenchOptions Of(string source) =>
        new(_ => new Machine(Assembler.AssembleText(source, "main.s")))
        {
            BuiltInSource = _ => source,
            StartsPaused = true,
        };

    public static (string Name, byte[] Bytes) Text(string name, string text) =>
        (name, System.Text.Encoding.UTF8.GetBytes(text));

    public static (string Name, byte[] Bytes) Example(params string[] path) =>
        (path[^1], File.ReadAllBytes(Path.Combine([Repository.Root, "firmware", "examples", .. path])));
}
