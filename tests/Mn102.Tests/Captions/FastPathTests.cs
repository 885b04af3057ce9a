using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Peripherals.Captions;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Captions;

/// <summary>The vectorised, skipping path against the sample-by-sample model.</summary>
public class FastPathTests
{
    private static readonly DecoderSettings Working = new()
    {
        IsRunning = true,
        HasInput = true,
        ClampPeriod = 0x2FA,
        PedestalWindow = new(0x3C, 0x4B),
        PedestalTarget = 0x2C,
        PedestalSyncMargin = 0x16,
        TipSyncMargin = 0x16,
        HorizontalDivider = 3,
        VerticalDivider = 32,
        HsyncWindow = new(0xE4, 0x10C),
        MostCorrections = 8,
        LockLines = 0x100,
        FieldPhase = 0x80,
        MasksEarlyVsync = true,
        InterruptLine = 22,
        LevelWindow = new(0x70, 0x9A),
        PhaseWindow = new(0x9C, 0x11C),
        DataWindow = new(0x128, 0x2EE),
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory, MemberData(nameof(Seeds))]
    public void Every_field_of_the_circuit_is_the_same_whatever_the_signal_and_settings(int seed)
    {
        var random = new Random(seed);
        var signal = RandomVideo(random).CreateSignal();
        var plain = new DecoderCircuit();
        var fast = new DecoderCircuit();
        var decoder = new FastDecoder();
        var settings = Working;
        var levels = new short[40_000];
        while (plain.Sample < 1_000_000)
        {
            if (seed % 4 != 0 && random.Next(6) == 0)
                settings = Disturb(random.Next(3) == 0 ? Working : settings, random);
            var stretch = levels.AsSpan(0, random.Next(1, random.Next(2) == 0 ? 50 : levels.Length));
            decoder.Run(ref fast, settings, signal, plain.Sample + stretch.Length);
            signal.Read(plain.Sample, stretch);
            for (var i = 0; i < stretch.Length && plain.Requests == DecoderRequests.None; i++)
                plain.Step(stretch[i], settings);

            Assert.Equal(plain, fast);
            plain.Requests = DecoderRequests.None;
            fast.Requests = DecoderRequests.None;
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_signal_read_in_stretches_is_the_formula_noise_included(int seed)
    {
        var random = new Random(seed);
        var video = RandomVideo(random) with { Standard = VideoStandard.All[seed % 3] };
        var cached = video.CreateSignal();
        var plain = video.CreateSignal();
        for (var stretch = 0; stretch < 20; stretch++)
        {
            // Every second stretch takes the same few lines of some frame, so that the caches are hit.
            const int FrameSamples = 400_400;
            long frame = random.Next(8);
            var offset = stretch % 2 == 0 ? 208_000 + random.Next(6000) : random.Next(FrameSamples);
            var first = (frame * FrameSamples) + offset;
            var levels = new short[random.Next(3000)];
            cached.Read(first, levels);
            Assert.Equal(Enumerable.Range(0, levels.Length).Select(i => plain.LevelAt(first + i)), levels);
        }
    }

    [Fact]
    public void Looking_at_the_registers_and_rewriting_them_changes_nothing()
    {
        static string AllRegisters(Bench bench) => bench.Hex(RegisterNames.AddressOf("FCCNT"), 0x100);

        var quiet = new CaptionBench(CaptionBench.Video(new() { Noise = 12 }));
        var busy = new CaptionBench(CaptionBench.Video(new() { Noise = 12 }));
        for (var step = 0; step < 500; step++)
        {
            busy.Bench.Run("137us");
            AllRegisters(busy.Bench);
            busy.Bench.Write("DATAE", 0x2EE + (step % 2));
        }

        quiet.AfterCaptionOf(5).Write("DATAE", 0x2EE);
        busy.AfterCaptionOf(5).Write("DATAE", 0x2EE);
        Assert.Equal(AllRegisters(quiet.Bench), AllRegisters(busy.Bench));
    }

    private static VideoSource RandomVideo(Random random)
    {
        var lossStart = random.Next(12_000_000);
        var video = CaptionBench.Video(
            new Impairments
            {
                Noise = random.Next(3) * random.Next(15),
                NoiseSeed = random.Next(),
                Gain = 0.5 + random.NextDouble(),
                Offset = random.Next(-70, 70),
                CaptionDelay = random.Next(-150, 150),
                MissingHsyncEvery = random.Next(2) * random.Next(80),
                Losses = [(lossStart, lossStart + random.Next(2_000_000))],
            }
        );
        var picture = new Picture(8, 6);
        for (var i = 0; i < 48; i++)
            picture.Row(i / 8)[i % 8] = new Rgba((byte)random.Next(), (byte)random.Next(), (byte)random.Next());
        return video with { Programme = video.Programme with { Picture = picture } };
    }

    private static DecoderSettings Disturb(DecoderSettings settings, Random random)
    {
        int Any(int limit) => random.Next(random.Next(3) == 0 ? 4 : limit);
        var start = Any(0x200);
        return random.Next(14) switch
        {
            0 => settings with { HasInput = !settings.HasInput },
            1 => settings with { ClampMode = (ClampMode)random.Next(4) },
            2 => settings with { ClampPeriod = Any(0x400) },
            3 => settings with { PedestalWindow = new(start, start + 15) },
            4 => settings with { PedestalTarget = Any(0x80) },
            5 => settings with { PedestalSyncMargin = Any(0x40), TipSyncMargin = Any(0x40) },
            6 => settings with { HorizontalDivider = 2 + Any(16) },
            7 => settings with { VerticalDivider = 1 + Any(64) },
            8 => settings with { HsyncWindow = new(Any(0x120), Any(0x800)) },
            9 => settings with { MostCorrections = Any(20), LockLines = Any(0x200) },
            10 => settings with { MasksEarlyVsync = false, FieldPhase = Any(0x100) },
            11 => settings with { InterruptLine = Any(32) },
            12 => settings with { LevelWindow = new(start, Any(0x300)) },
            _ => settings with { PhaseWindow = new(start, Any(0x300)), DataWindow = new(Any(0x200), Any(0x800)) },
        };
    }
}
