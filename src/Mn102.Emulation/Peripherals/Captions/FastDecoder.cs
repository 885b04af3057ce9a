using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Runs a <see cref="DecoderCircuit"/> to the same result as <see cref="DecoderCircuit.Step"/>, only faster.
/// <para>
/// The video is taken in <i>blocks</i>, each of which ends at the clamp's next step or sooner. Within a block the
/// clamp's offset is constant, so the whole block is converted and filtered with vectors. After that, most samples are
/// <i>quiet</i>: they change nothing but counters. <see cref="CountQuiet"/> finds how many lie ahead, and
/// <see cref="Skip"/> adds them to the counters in one go. Only the other samples, and all those of line 21, go through
/// the circuit one by one.
/// </para>
/// </summary>
internal sealed class FastDecoder
{
    private const int MaxBlock = 1024;

    /// <summary>How many codes from before a block are kept in front of it, for the filter.</summary>
    private const int History = Clamp.FilterLength;

    /// <summary>Room for the last vector to run past the end of a block. No vector has more lanes than this.</summary>
    private const int Slack = 64;

    private const int MaxDivider = 64;
    private const int ReciprocalShift = 20;

    /// <summary>
    /// Multiplying by one of these and shifting divides by its index. That is exact up to MaxBlock + MaxDivider.
    /// </summary>
    private static readonly int[] Reciprocals = CreateReciprocals();

    // Scratch for one block. The video's levels are read into the first, and converted to codes in place.
    private readonly short[] _codes = new short[History + MaxBlock + Slack];
    private readonly short[] _filtered = new short[MaxBlock + Slack];

    /// <summary>
    /// Runs up to the given sample, which is not taken. It stops sooner after a sample that raises a request.
    /// </summary>
    public void Run(ref DecoderCircuit circuit, in DecoderSettings settings, ICompositeVideo? video, long endSample)
    {
        while (circuit.Sample < endSample && circuit.Requests == DecoderRequests.None)
        {
            var untilClampStep = Math.Clamp(settings.ClampPeriod - circuit.Clamp.Samples, 1, MaxBlock);
            var count = (int)Math.Min(untilClampStep, endSample - circuit.Sample);
            var levels = _codes.AsSpan(History, count);
            if (video is null || !settings.HasInput)
                levels.Clear();
            else
                video.Read(circuit.Sample, levels);

            LoadHistory(circuit.Clamp.Recent);
            if (settings.HasInput)
                Convert(count, (short)circuit.Clamp.Bias);
            var lowest = Filter(count);

            // A request can end the block early. The clamp must then see only the samples that were taken.
            var taken = Decode(ref circuit, settings, count);
            if (taken != count)
                lowest = Filter(taken);
            circuit.Clamp.Recent = HistoryAfter(taken);
            circuit.Clamp.Track(taken, lowest, circuit.ClampsPedestal(settings), settings);
        }
    }

    private static int[] CreateReciprocals()
    {
        var reciprocals = new int[MaxDivider + 1];
        for (var divider = 1; divider <= MaxDivider; divider++)
            reciprocals[divider] = ((1 << ReciprocalShift) / divider) + 1;
        return reciprocals;
    }

    /// <summary>A divider is beyond the table only if the user's register corrections have widened its field.</summary>
    private static int Quotient(int dividend, int divider) =>
        divider <= MaxDivider ? (dividend * Reciprocals[divider]) >> ReciprocalShift : dividend / divider;

    /// <summary>Unpacks the eight bytes of <see cref="Clamp.Recent"/> in front of the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadHistory(ulong recent)
    {
        var bytes = Vector128.CreateScalar(recent).AsByte();
        Vector128.WidenLower(bytes).AsInt16().CopyTo(_codes);
    }

    /// <summary>The last eight codes once so many samples are taken, packed as in <see cref="Clamp.Recent"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong HistoryAfter(int taken)
    {
        var codes = Vector128.Create(_codes, taken).AsUInt16();
        return Vector128.Narrow(codes, codes).AsUInt64().ToScalar();
    }

    /// <summary>Does <see cref="Clamp.Convert"/> for the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(int count, short bias)
    {
        ref var codes = ref _codes[History];
        var shift = Clamp.LevelShift;
        for (nuint i = 0; i < (nuint)count; i += (nuint)Vector<short>.Count)
        {
            var code = (Vector.LoadUnsafe(ref codes, i) + new Vector<short>(bias)) >> shift;
            code = Vector.Min(Vector.Max(code, Vector<short>.Zero), new Vector<short>(Clamp.MaxCode));
            code.StoreUnsafe(ref codes, i);
        }
    }

    /// <summary>Does <see cref="Clamp.Filter"/> for the block. Returns the lowest of the filtered levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Filter(int count)
    {
        ref var filtered = ref MemoryMarshal.GetArrayDataReference(_filtered);
        ref var oldest = ref _codes[1];
        var lowest = new Vector<short>(short.MaxValue);
        var last = lowest;
        var i = 0;
        for (; i < count; i += Vector<short>.Count)
        {
            lowest = Vector.Min(lowest, last);
            ref var codes = ref Unsafe.Add(ref oldest, i);
            var sum = Vector.LoadUnsafe(ref codes) + Vector.LoadUnsafe(ref codes, 1);
            sum += Vector.LoadUnsafe(ref codes, 2) + Vector.LoadUnsafe(ref codes, 3);
            sum += Vector.LoadUnsafe(ref codes, 4) + Vector.LoadUnsafe(ref codes, 5);
            sum += Vector.LoadUnsafe(ref codes, 6) + Vector.LoadUnsafe(ref codes, 7);
            last = sum >> Clamp.FilterShift;
            last.StoreUnsafe(ref filtered, (nuint)i);
        }

        // The last vector may reach past the block, so only some of its lanes count.
        var lanesInside = (short)(count - i + Vector<short>.Count);
        var isInside = Vector.LessThan(Vector<short>.Indices, new Vector<short>(lanesInside));
        lowest = Vector.Min(lowest, Vector.ConditionalSelect(isInside, last, lowest));
        var least = lowest[0];
        for (var lane = 1; lane < Vector<short>.Count; lane++)
            least = Math.Min(least, lowest[lane]);
        return least;
    }

    /// <summary>
    /// Runs the block through the circuit, up to its end or a request. Returns how many samples it took.
    /// </summary>
    private int Decode(ref DecoderCircuit circuit, in DecoderSettings settings, int count)
    {
        var index = 0;
        while (index < count && circuit.Requests == DecoderRequests.None)
        {
            if (!circuit.Separator.IsOnCaptionLine)
            {
                var quiet = CountQuiet(circuit, settings, index, count);
                Skip(ref circuit, settings, index, quiet);
                index += quiet;
                if (index == count)
                    break;
            }

            circuit.Decode(_codes[History + index], _filtered[index], settings);
            index++;
        }

        return index;
    }

    /// <summary>
    /// Counts the samples before the first that may be more than counted: one that ends the pedestal's window, starts a
    /// line or a field, or shows the separator a change of sync.
    /// </summary>
    private int CountQuiet(in DecoderCircuit circuit, in DecoderSettings settings, int index, int count)
    {
        ref readonly var separator = ref circuit.Separator;
        var divider = settings.HorizontalDivider;
        var beforeClock = Math.Max(divider - separator.HorizontalPhase, 1) - 1;

        // Horizontal clocks until an HSYNC is made up, or until the present sync pulse has become a VSYNC.
        var clocks = Math.Max(settings.HsyncWindow.End - separator.Clocks, 1);
        if (separator.IsSync && separator.PulseLength < SyncSeparator.BroadPulse)
        {
            var untilVerticalClock = Math.Max(settings.VerticalDivider - separator.VerticalPhase, 1);
            var laterVerticalClocks = SyncSeparator.BroadPulse - separator.PulseLength - 1;
            clocks = Math.Min(clocks, untilVerticalClock + (laterVerticalClocks * settings.VerticalDivider));
        }

        var quiet = Math.Min(count - index, beforeClock + ((clocks - 1) * divider));
        if (separator.Position < settings.PedestalWindow.End)
            quiet = Math.Min(quiet, settings.PedestalWindow.End - separator.Position - 1);
        if (beforeClock >= quiet)
            return quiet;

        // The separator looks only on its clocks, so a crossing matters at the first of them from then on.
        var threshold = (short)circuit.SyncThreshold(settings);
        var crossing = FindCrossing(index + beforeClock, quiet - beforeClock, threshold, separator.IsSync);
        var clocksToCrossing = Quotient(crossing + divider - 1, divider);
        return Math.Min(quiet, beforeClock + (clocksToCrossing * divider));
    }

    /// <summary>How many filtered samples stay on their side of the threshold; at least the count if all do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindCrossing(int start, int count, short threshold, bool isBelow)
    {
        ref var filtered = ref _filtered[start];
        var side = isBelow ? Vector<short>.AllBitsSet : Vector<short>.Zero;
        for (var i = 0; i < count; i += Vector<short>.Count)
        {
            var below = Vector.LessThan(Vector.LoadUnsafe(ref filtered, (nuint)i), new Vector<short>(threshold));
            var crossed = below ^ side;
            if (crossed != Vector<short>.Zero)
                return i + Vector.IndexOfWhereAllBitsSet(crossed);
        }

        return count;
    }

    /// <summary>Does to the circuit what so many quiet samples would.</summary>
    private void Skip(ref DecoderCircuit circuit, in DecoderSettings settings, int index, int samples)
    {
        ref var separator = ref circuit.Separator;
        var firstPosition = separator.Position + 1;
        var inPedestal = Math.Min(samples, settings.PedestalWindow.End + 1 - firstPosition);
        var filtered = _filtered;
        var sum = 0;
        for (var i = Math.Max(settings.PedestalWindow.Start - firstPosition, 0); i < inPedestal; i++)
            sum += filtered[index + i];

        circuit.Clamp.PedestalSum += sum;
        circuit.Sample += samples;
        separator.Position += samples;
        var clocks = Divide(ref separator.HorizontalPhase, samples, settings.HorizontalDivider);
        separator.Clocks += clocks;
        var verticalClocks = Divide(ref separator.VerticalPhase, clocks, settings.VerticalDivider);
        if (verticalClocks == 0)
            return;

        if (separator.IsSync)
            separator.PulseLength = Math.Min(separator.PulseLength + verticalClocks, SyncSeparator.BroadPulse);
        else if (verticalClocks > 1 || !separator.WasSyncVertically)
            separator.PulseLength = 0;
        separator.WasSyncVertically = separator.IsSync;
    }

    /// <summary>
    /// Feeds pulses to a divider, and returns how many come out. A register write may have left its phase past its end.
    /// </summary>
    private static int Divide(ref int phase, int pulses, int divider)
    {
        if (pulses == 0)
            return 0;
        var total = Math.Min(phase, divider - 1) + pulses;
        var output = Quotient(total, divider);
        phase = total - (output * divider);
        return output;
    }
}
