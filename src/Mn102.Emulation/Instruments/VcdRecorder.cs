using System.Globalization;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Instruments;

/// <summary>
/// Writes pins as a Value Change Dump (IEEE 1364) while the run goes on. Disposing ends the file and closes the writer.
/// </summary>
internal sealed class VcdRecorder : IDisposable
{
    /// <summary>
    /// A unit is 10 ns: finer than any clock of the chip, and ten times quicker than 1 ns for tools that expand it to
    /// samples.
    /// </summary>
    private const long UnitsPerSecond = 100_000_000;

    private readonly TextWriter _out;
    private readonly Scheduler _scheduler;
    private readonly Channel[] _channels;
    private readonly List<Channel> _changed = [];
    private long _time;

    public VcdRecorder(TextWriter output, Scheduler scheduler, IEnumerable<Pin> pins)
    {
        _out = output;
        _scheduler = scheduler;
        _time = Now(scheduler);

        // Each pin is identified by one printable character. There are more of those than the chip has pins.
        _channels = [.. pins.Select((pin, index) => new Channel(pin, (char)('%' + index)))];
        _out.Write("$version mn102 $end\n$timescale 10 ns $end\n$scope module mn102 $end\n");
        foreach (var channel in _channels)
        {
            _out.Write($"$var wire 1 {channel.Code} {channel.Pin.Name} $end\n");
            channel.Watcher = channel.Pin.Watch(() => Sample(channel));
            channel.Watcher.IsOn = true;
            Sample(channel);
        }

        _out.Write("$upscope $end\n$enddefinitions $end\n");
    }

    public void Dispose()
    {
        using (_out)
        {
            foreach (var channel in _channels)
                channel.Watcher!.Dispose();
            WriteChanges();
            WriteTime(Math.Max(Now(_scheduler), _time + 1));
        }
    }

    private static char SymbolOf(PinLevel? level) =>
        level switch
        {
            PinLevel.High => '1',
            PinLevel.Low => '0',
            _ => 'z',
        };

    /// <summary>The time in the file's units, rounded to the nearest.</summary>
    private static long Now(Scheduler scheduler) =>
        (long)((((Int128)scheduler.Now * UnitsPerSecond) + (Ticks.PerSecond / 2)) / Ticks.PerSecond);

    /// <summary>Changes wait until time moves on, so that a pulse of no length is left out.</summary>
    private void Sample(Channel channel)
    {
        var level = channel.Pin.Level;
        if (level == channel.Level)
            return;
        var now = Now(_scheduler);
        if (now != _time)
        {
            WriteChanges();
            _time = now;
        }

        channel.Level = level;
        _changed.Add(channel);
    }

    private void WriteChanges()
    {
        var hasTime = false;
        foreach (var channel in _changed)
        {
            if (channel.Level == channel.Written)
                continue;
            if (!hasTime)
                WriteTime(_time);
            hasTime = true;
            channel.Written = channel.Level;
            _out.Write([SymbolOf(channel.Level), channel.Code, '\n']);
        }

        _changed.Clear();
    }

    private void WriteTime(long time)
    {
        Span<char> text = stackalloc char[24];
        text.TryWrite(CultureInfo.InvariantCulture, $"#{time}\n", out var length);
        _out.Write(text[..length]);
    }

    private sealed class Channel(Pin pin, char code)
    {
        public Pin Pin => pin;

        public char Code => code;

        public Pin.Watcher? Watcher { get; set; }

        public PinLevel? Level { get; set; }

        public PinLevel? Written { get; set; }
    }
}
