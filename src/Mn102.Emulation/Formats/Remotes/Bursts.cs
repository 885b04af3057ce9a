using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Formats.Remotes;

/// <summary>
/// Builds one infrared frame from times of light (marks) and darkness (spaces), in microseconds. Neighbours of one
/// kind run together, and darkness before the first light is left out, as it is for a receiver.
/// </summary>
internal sealed class Bursts
{
    public const int MaxTimes = 65_536;
    public const int MaxMicroseconds = 60_000_000;

    /// <summary>For a frame whose source gives no pause after it. It is that of a Panasonic remote.</summary>
    public const double UsualPause = 75_000;

    private readonly List<double> _times = [];

    public bool IsEmpty => _times.Count == 0;

    public double Length => _times.Sum();

    private bool IsLit => _times.Count % 2 == 1;

    public static void CheckCount(int times, FilePosition position)
    {
        if (times > MaxTimes)
            throw position.Error($"more than the limit of {MaxTimes} times in one signal");
    }

    /// <summary>Makes a frame from times that are marks and spaces by turns.</summary>
    public static Bursts Of(IEnumerable<double> times)
    {
        var bursts = new Bursts();
        foreach (var (index, time) in times.Index())
            bursts.Add(time, isLight: index % 2 == 0);
        return bursts;
    }

    public Bursts Mark(double time) => Add(time, isLight: true);

    public Bursts Space(double time) => Add(time, isLight: false);

    /// <summary>Leaves out any darkness after the last light.</summary>
    public Bursts EndInLight()
    {
        if (!IsLit && !IsEmpty)
            _times.RemoveAt(_times.Count - 1);
        return this;
    }

    /// <summary>The frame in ticks, with a pause after its last light.</summary>
    public long[] WithPause(double pause) => EndInLight().Space(pause).ToTicks();

    /// <summary>
    /// The frame in ticks, with a pause that fills it up to a period. The pause is never shorter than the least one.
    /// </summary>
    public long[] WithPeriod(double period, double leastPause) =>
        WithPause(Math.Max(period - EndInLight().Length, leastPause));

    /// <summary>A frame that ends in light is given the usual pause.</summary>
    public long[] ToTicks()
    {
        if (IsLit)
            Space(UsualPause);
        return [.. _times.Select(time => Math.Max(1, (long)Math.Round(time * Ticks.PerMicrosecond)))];
    }

    private Bursts Add(double time, bool isLight)
    {
        if (time == 0 || (IsEmpty && !isLight))
            return this;
        if (isLight == IsLit)
            _times[^1] += time;
        else
            _times.Add(time);
        return this;
    }
}
