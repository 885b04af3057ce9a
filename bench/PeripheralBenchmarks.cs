namespace Mn102.Bench;

internal static class PeripheralBenchmarks
{
    private const int Pairs = 15;

    private const string Prologue = """
        .include "mn102.inc"
        .macro put8 register, value; mov \value,d0; movb d0,(\register); .endm
        .macro put16 register, value; mov \value,d0; mov d0,(\register); .endm
            jmp start
            .org 8
            put8 TM2UDICL, 0; rti
        start:
            mov RAM_END,a3; put16 CPUM, 0x8001; put16 CPUM, 0x8000
        """;

    /// <summary>Every timer at its fastest and every PWM, all on their pins, with no interrupt enabled.</summary>
    private const string StartEverything = """
            put16 P1MD, 0x5400; put16 P2MD, 0x6855; put8 P4MD, 0x0E
            put8 P1PUP, 0xE0; put8 P2PUP, 0x0F; put8 P2DIR, 0xE0; put8 P4DIR, 0x0E
            .irp n,0,1,2,3; put8 TM\n\()BR, \n; put8 TM\n\()MD, 0x40; put8 TM\n\()MD, 0x80; .endr
            .irp n,4,5; put16 TM\n\()MD, 0x13; put16 TM\n\()CA, 4; put16 TM\n\()CB, 1
            put16 TM\n\()MD, 0x4013; put16 TM\n\()MD, 0xC013; .endr
            .irp n,0,1,2,3,4,5,6; put16 PWM\n, 30*\n; .endr
        """;

    private const string Work = """
        1:  mov RAM_START,a0
        2:  mov (a0),d0; add d1,d0; xor d0,d1; lsr d1; mov d0,(a0); add 2,a0; cmp RAM_START+0x1000,a0; bne 2b
            bra 1b
        """;

    private const string SleepWith100Hertz = """
            put8 TM2UDICH, 1; put8 TM1BR, 0x5F; put8 TM2BR, 0xEA
            put8 TM1MD, 0x40; put8 TM2MD, 0x42; put8 TM2MD, 0x82; put8 TM1MD, 0x80
            or PSW_IE|PSW_IM,psw
        1:  put16 CPUM, 0x8004; nop; nop; nop; bra 1b
        """;

    public static void Run(Rig rig)
    {
        double HostSeconds(string duration, int runs, params string[] parts) =>
            Rig.Measure(
                ["run", rig.Write("p.s", [Prologue, .. parts]), "--for", duration, "--json", "--strict"],
                by: run => run["hostSeconds"],
                runs: runs
            )["hostSeconds"];

        // The two take turns and the best of each counts, as the machine's speed drifts by more than is looked for.
        var pairs = Enumerable
            .Range(0, Pairs)
            .Select(_ =>
                (Off: HostSeconds("300s", runs: 1, Work), On: HostSeconds("300s", runs: 1, StartEverything, Work))
            )
            .ToList();
        var off = pairs.Min(pair => pair.Off);
        var on = pairs.Min(pair => pair.On);
        Rig.Table("Run", "hostSeconds");
        Rig.Row("300 s of a busy loop, timers and PWMs off", $"{off:F3}");
        Rig.Row("The same with all 13 running on their pins, unobserved", $"{on:F3} ({(on / off) - 1:+0.0%;-0.0%})");
        Rig.Row("60 s of HALT, woken by a 100 Hz timer", $"{HostSeconds("60s", runs: 5, SleepWith100Hertz):F3}");
    }
}
