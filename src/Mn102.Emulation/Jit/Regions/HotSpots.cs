using System.Runtime.InteropServices;
using Mn102.Emulation.Cpu;

namespace Mn102.Emulation.Jit.Regions;

/// <summary>
/// The samples of one routine. For the profile, a routine reaches from an address that has been called to the next such
/// address.
/// </summary>
internal sealed class HotSpot(uint routine)
{
    public uint Routine { get; } = routine;

    /// <summary>The address that was sampled last. A region is grown from there first.</summary>
    public uint Seed { get; set; } = routine;

    /// <summary>Addresses at which compiled code was left for want of an entry.</summary>
    public HashSet<int> Landings { get; } = [];

    /// <summary>Since it was last compiled.</summary>
    public int Samples { get; set; }

    /// <summary>
    /// Some of those samples were taken where compiled code left off, so they count even if the code is in a region.
    /// </summary>
    public bool IsWanted { get; set; }

    /// <summary>The routine is too long for one region, and is compiled in parts.</summary>
    public bool IsTooLong { get; set; }

    public long AllSamples { get; set; }

    public int Compilations { get; set; }
}

/// <summary>Samples of where the interpreter spends its time, by routine.</summary>
internal sealed class HotSpots(CodeCache code, int hotSamples)
{
    private const int LongestRoutine = 2048;
    private const int MostLandings = 32;
    private const int MostDoublings = 16;

    private readonly Dictionary<int, HotSpot> _byRoutine = [];
    private readonly List<HotSpot> _hot = [];

    public bool Any => _hot.Count > 0;

    public HotSpot this[uint routine]
    {
        get
        {
            ref var spot = ref CollectionsMarshal.GetValueRefOrAddDefault(_byRoutine, (int)routine, out _);
            spot ??= new HotSpot(routine);
            return spot;
        }
    }

    public long AllSamplesOf(uint routine) => _byRoutine.TryGetValue((int)routine, out var spot) ? spot.AllSamples : 0;

    /// <summary>
    /// The routine that an address lies in. Code with no called address shortly before it is grouped in blocks of a
    /// fixed size.
    /// </summary>
    public HotSpot Around(uint address)
    {
        var first = address & ~(LongestRoutine - 1u);
        for (var start = address; start + LongestRoutine > first && start > 0; start--)
        {
            if ((code.MarksAt(start) & CodeMarks.Called) != 0 && code.TryGet(start, out _))
                return this[start];
        }

        return this[first];
    }

    public void AddSample(HotSpot spot, uint seed, bool isWanted, bool isLanding)
    {
        spot.Seed = seed;
        spot.IsWanted |= isWanted;
        spot.AllSamples++;
        if (isLanding && spot.Landings.Count < MostLandings)
            spot.Landings.Add((int)seed);

        // Each compilation doubles the samples that the next one needs.
        spot.Samples++;
        if (spot.Samples == hotSamples << Math.Min(spot.Compilations, MostDoublings))
            _hot.Add(spot);
    }

    /// <summary>Removes the routine with the most samples from the hot ones, and starts its count again.</summary>
    public HotSpot TakeHottest()
    {
        var hottest = _hot[0];
        foreach (var spot in _hot)
        {
            if (spot.Samples > hottest.Samples)
                hottest = spot;
        }

        _hot.Remove(hottest);
        hottest.Samples = 0;
        return hottest;
    }
}
