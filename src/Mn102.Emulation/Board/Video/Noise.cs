using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// Gaussian noise that depends only on the seed and the line, so that it is the same each time a line is read. Each
/// line takes a stretch of one long table, and a hash of the line's number picks where that stretch starts.
/// </summary>
internal sealed class Noise
{
    private const int Starts = 1 << 15;
    private const int LongestLine = 1024;
    private const int UniformsPerSample = 12;
    private const int UniformBits = 10;

    private readonly short[] _table = new short[Starts + LongestLine];
    private readonly ulong _seed;

    public Noise(double ireRms, int seed)
    {
        _seed = Hash((ulong)seed);
        for (var i = 0; i < _table.Length; i++)
            _table[i] = (short)Math.Round(Gaussian(i) * ireRms * ICompositeVideo.UnitsPerIre);
    }

    /// <summary>The SplitMix64 mixing function.</summary>
    public static ulong Hash(ulong value)
    {
        value = (value + 1) * 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ReadOnlySpan<short> OfLine(long line) =>
        _table.AsSpan((int)(Hash(_seed + (ulong)line) % Starts), LongestLine);

    /// <summary>The sum of twelve uniform numbers has a variance of 1, and is close enough to Gaussian.</summary>
    private double Gaussian(int index)
    {
        const int Range = 1 << UniformBits;

        // Each hash gives half of the numbers. Adding 1 for each pair centres them on their intervals.
        var first = Hash(_seed - (ulong)(2 * index) - 1);
        var second = Hash(_seed - (ulong)(2 * index) - 2);
        ulong sum = 0;
        for (var pair = 0; pair < UniformsPerSample / 2; pair++)
        {
            sum += (first % Range) + (second % Range) + 1;
            first >>= UniformBits;
            second >>= UniformBits;
        }

        return (sum / (double)Range) - (UniformsPerSample / 2);
    }
}
