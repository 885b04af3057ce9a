using System.Text;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Files;
using Mn102.Hardware.Input;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Board;

public class BoardFileTests
{
    [Fact]
    public void The_printed_board_is_the_built_in_one()
    {
        static string Describe(object? value) =>
            value switch
            {
                SettingsRecord settings => value.GetType().Name
                    + Describe(SettingKey.Of(value.GetType()).Select(key => key.Property.GetValue(settings))),
                System.Collections.IEnumerable items and not string => string.Join(
                    ',',
                    items.Cast<object>().Select(Describe)
                ),
                _ => $"{value}",
            };
        static IEnumerable<string> Parts(BoardDefinition board) =>
            board.Parts.Select(part => $"{part.Name}: {Describe(part.Settings)}");

        Assert.Equal(
            Parts(BoardDefinition.ReferenceTv),
            Parts(BoardFile.Parse("printed.yaml", Command.Run("board").Out))
        );
    }

    [Fact]
    public void A_board_changes_its_base()
    {
        using var folder = new TempFolder();
        folder.Write("base.yaml", "base: reference-tv\nremove: [tuner, video]");
        var board = BoardDefinition.Load(
            folder.Write("top.yaml", "base: base.yaml\nparts: { Relay: { type: button, pin: irq1 } }")
        );
        var bench = new Bench(options: new() { Board = board });

        Assert.Equal(BoardDefinition.ReferenceTv.Parts.Count - 2, board.Parts.Count);
        Assert.Equal(PinLevel.High, bench.Pin("P10").Level);
        bench.Machine.Part<Button>("relay").Hold("relay");
        Assert.Equal(PinLevel.Low, bench.Pin("P10").Level);
    }

    [Theory]
    [InlineData("", "b.yaml: the file is empty")]
    [InlineData("- 1", "b.yaml:1: a board file is a mapping")]
    [InlineData("prats: {}", "b.yaml:1: a board has no key 'prats'; did you mean 'parts'?")]
    [InlineData("parts:\n  a:\n    type: eprom", "b.yaml:3: there is no kind of part 'eprom'; did you mean 'eeprom'?")]
    [InlineData("parts:\n  a: { pin: P10 }", "b.yaml:2: a part needs the key 'type'")]
    [InlineData(
        "parts:\n  a:\n    type: led\n    pni: P10",
        "b.yaml:4: the part 'led' has no key 'pni'; did you mean 'pin'?"
    )]
    [InlineData("parts:\n  a: { type: led }", "b.yaml:2: the part 'led' needs the key 'pin'")]
    [InlineData("parts:\n  a: { type: led, pin: P99 }", "b.yaml:2: 'pin': there is no pin 'P99'")]
    [InlineData("parts:\n  a: { type: led, pin: [P10] }", "b.yaml:2: 'pin' takes a single value")]
    [InlineData("parts:\n  a: { type: led, pin: }", "b.yaml:2: 'pin' has no value")]
    [InlineData("parts:\n  a: { type: voltage, pin: P10, volts: 5V }", "b.yaml:2: 'volts': 5V is not from 0V")]
    [InlineData("parts:\n  a: { type: uart, to-chip: P10, bits: 9 }", "b.yaml:2: 'bits': 9 is not from 7 to 8")]
    [InlineData("parts:\n  a: { type: pulses, pin: P10, times: [0us] }", "b.yaml:2: 'times' needs lengths")]
    [InlineData(
        "parts:\n  a: { type: eeprom, model: 24c64, sda: P01, scl: P02 }",
        "b.yaml:2: 'model': '24c64' is not one of"
    )]
    [InlineData("parts:\n  a: { type: led, pin: P10 }\n  a: { type: led, pin: P11 }", "b.yaml:3: 'a' is given twice")]
    [InlineData("parts:\n\ta: 1", "b.yaml:2: YAML is indented with spaces")]
    [InlineData("parts: { a: [", "not valid YAML")]
    [InlineData("parts: *nowhere", "b.yaml:1: there is no anchor")]
    [InlineData("base: reference-tv\nremove: tunr", "the base has no part 'tunr'; did you mean 'tuner'?")]
    [InlineData("base: b.yaml", "is one its own base?")]
    [InlineData("parts:\n  a: { type: led, pin: P70 }", "b.yaml:2: the mn102h85k has no pin P70")]
    public void A_wrong_board_gets_one_line(string text, string message)
    {
        using var folder = new TempFolder();

        Command
            .Run("demo", "--chip", "mn102h85k", "--for", "1ms", "--board", folder.Write("b.yaml", text))
            .AssertRefused(message);
    }

    [Fact]
    public void Deep_nesting_and_alias_bombs_are_refused()
    {
        var bomb =
            "a0: &a0 [x, x]\n"
            + string.Concat(Enumerable.Range(1, 40).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));

        string[] texts = [bomb, new string('[', 1_000_000), string.Concat(Enumerable.Repeat("- ", 100_000))];

        foreach (var text in texts)
        {
            var error = Assert.Throws<InputException>(() => BoardFile.Parse("b.yaml", text));
            Assert.Contains("limit", error.Message);
        }
    }

    [Fact]
    public void A_damaged_board_file_is_read_or_refused()
    {
        var refused = 0;
        foreach (var bytes in Mutations.Of(Encoding.UTF8.GetBytes(ReferenceBoard.Yaml), 600))
        {
            var error = Record.Exception(() => BoardFile.Parse("b.yaml", TextDecoder.Decode(bytes)));
            refused += error is null ? 0 : 1;
            Assert.True(error is null or InputException, $"{error}");
        }

        Assert.InRange(refused, 100, 599);
    }

    [Fact]
    public void A_pulse_train_plays_as_often_as_asked()
    {
        var bench = Normal("p: { type: pulses, pin: P10, idle: high, start: 1ms, times: [10us, 30us], repeat: 2 }");
        var trace = bench.Trace("P10");
        bench.Wait(50_000);

        Assert.Equal([(12_000, false), (12_120, true), (12_480, false), (12_600, true)], trace);
    }

    [Fact]
    public void A_sleep_that_a_part_will_end_is_not_endless()
    {
        var board = WithParts("p: { type: pulses, pin: P00, start: 2s, times: 1ms }").Board;

        Assert.Equal(StopReason.Until, StopUntilP00Rises(board));
    }

    [Fact]
    public void A_library_user_can_add_a_part()
    {
        var board = BoardDefinition.None.With("inverter", () => new SlowInverter());
        var bench = new Bench(options: new() { Board = board }).EnterNormalMode().Apply("P1DIR=01").Wait(200);
        var trace = bench.Trace("P11");
        var start = bench.Apply("P1OUT=01").Cycle();

        bench.Wait(200);
        Assert.Equal((start + 120, false), Assert.Single(trace));
        Assert.Equal(2, bench.Machine.Part<SlowInverter>("inverter").Changes);
    }

    [Theory]
    [InlineData("p: { type: pulses, pin: P10, start: 2s, times: 1ms }", StopReason.Until)]
    [InlineData("c: { type: clock, pin: P10, start: 2s, frequency: 1kHz }", StopReason.Until)]
    [InlineData("p: { type: pulses, pin: P12, start: 2s, times: 1ms }", StopReason.Asleep)]
    public void A_part_that_answers_a_pin_can_wake_the_chip_as_long_as_that_pin_may_change(
        string source,
        StopReason stop
    )
    {
        var board = WithParts(source).Board.With("inverter", () => new SlowInverter("P10", "P00"));

        Assert.Equal(stop, StopUntilP00Rises(board));
    }

    [Fact]
    public void Parts_that_only_wait_for_each_other_cannot_wake_the_chip()
    {
        var board = BoardDefinition
            .None.With("there", () => new SlowInverter("P10", "P00"))
            .With("back", () => new SlowInverter("P00", "P10"));

        Assert.Equal(StopReason.Asleep, StopUntilP00Rises(board));
    }

    private static StopReason StopUntilP00Rises(BoardDefinition board)
    {
        const string Code = ".include \"mn102.inc\"\nor 0x0F00,psw; mov CPUM_NWDEN|CPUM_STOP,d0; mov d0,(CPUM)";
        var bench = new Bench(Code, options: new() { Board = board });
        bench.Apply("EXTMD(IQ0TG=3) IQ0ICL=00 IQ0ICH(IE)");
        return bench.Run(null, Bench.Entry);
    }

    internal sealed class SlowInverter(string inputPin = "P10", string outputPin = "P11") : BoardPart<SlowInverter.Data>
    {
        public int Changes => State.Changes;

        protected internal override void Attach(BoardContext board)
        {
            var input = board.Connect(inputPin);
            var output = board.Connect(outputPin);
            var timer = board.CreateTimer(() =>
            {
                State.Changes++;
                output.Set(input.IsHigh ? Drive.Low : Drive.High);
            });
            input.Watch(() => timer.SetAfter(10 * BoardContext.TicksPerMicrosecond));
        }

        public sealed class Data
        {
            public int Changes;
        }
    }
}
