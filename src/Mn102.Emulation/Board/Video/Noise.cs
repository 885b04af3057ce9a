using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// Gaussian noise that depends on nothing but the seed and the place: each line takes a stretch of one long table, from
/// a start that a hash of its number picks.
/// </summary>
internal sealed class Noise
{
    private const int Starts = 1 << 15,
        LongestLine = 1024;
    private const int UniformsPerSample = 12,
        UniformBits = 10;

    private readonly short[] _table = new short[Starts + LongestLine];
    private readonly ulong _seed;

    public Noise(double ireRms, int seed)
    {
        _seed = Hash((ulong)seed);
        for (var i = 0; i < _table.Length; i++)
        {
            // The sum of twelve uniform numbers has a variance of 1, and is close enough to Gaussian.
            ulong first = Hash(_seed - (ulong)(2 * i) - 1),
                second = Hash(_seed - (ulong)(2 * i) - 2),
                sum = 0;
            for (var part = 0; part < UniformsPerSample / 2; part++, first >>= UniformBits, second >>= UniformBits)
                sum += (first % (1 << UniformBits)) + (second % (1 << UniformBits)) + 1;
            var deviations = (sum / (double)(1 << UniformBits)) - (UniformsPerSample / 2);
            _table[i] = (short)Math.Round(deviations * ireRms * ICompositeVideo.UnitsPerIre);
        }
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
}
