using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Runs a <see cref="DecoderCircuit"/> to the same result as its own sample-by-sample step, only faster. Between two
/// steps of the clamp, converter and filter depend on the input alone, so they work on whole vectors. After that only
/// the few samples at which something can happen go through the circuit; over the others nothing changes but counters,
/// which are added up.
/// </summary>
internal sealed class FastDecoder
{
    private const int MaxBlock = 1024;

    /// <summary>The codes before a block that its filter still sees.</summary>
    private const int Lead = Clamp.FilterLength;

    /// <summary>Room for the last vector to run past the end of a block; more than any holds.</summary>
    private const int Slack = 64;

    private const int MaxDivider = 64,
        ReciprocalShift = 20;

    /// <summary>
    /// Multiplying by one of these and shifting divides exactly, for anything up to a block and a divider.
    /// </summary>
    private static readonly int[] Reciprocals = CreateReciprocals();

    // Scratch.
    private readonly short[] _codes = new short[Lead + MaxBlock + Slack];
    private readonly short[] _filtered = new short[MaxBlock + Slack];

    /// <summary>Stops before the given sample, or sooner after one that raises a request.</summary>
    public void Run(ref DecoderCircuit circuit, in DecoderSettings settings, ICompositeVideo? video, long endSample)
    {
        while (circuit.Sample < endSample && circuit.Requests == DecoderRequests.None)
        {
            var count = (int)
                Math.Min(
                    Math.Clamp(settings.ClampPeriod - circuit.Clamp.Samples, 1, MaxBlock),
                    endSample - circuit.Sample
                );
            var levels = _codes.AsSpan(Lead, count);
            if (video is null || !settings.HasInput)
                levels.Clear();
            else
                video.Read(circuit.Sample, levels);

            Vector128.WidenLower(Vector128.CreateScalar(circuit.Clamp.Recent).AsByte()).AsInt16().CopyTo(_codes);
            if (settings.HasInput)
                Convert(count, (short)circuit.Clamp.Bias);
            var lowest = Filter(count);

            var done = Decode(ref circuit, settings, count);
            var recent = Vector128.Create(_codes, done).AsUInt16();
            circuit.Clamp.Recent = Vector128.Narrow(recent, recent).AsUInt64().ToScalar();
            circuit.Clamp.Track(
                done,
                done == count ? lowest : Filter(done),
                circuit.ClampsPedestal(settings),
                settings
            );
        }
    }

    private static int[] CreateReciprocals()
    {
        var reciprocals = new int[MaxDivider + 1];
        for (var divider = 1; divider <= MaxDivider; divider++)
            reciprocals[divider] = ((1 << ReciprocalShift) / divider) + 1;
        return reciprocals;
    }

    /// <summary>Only a corrected register map has dividers beyond the table.</summary>
    private static int Quotient(int dividend, int divider) =>
        divider <= MaxDivider ? (dividend * Reciprocals[divider]) >> ReciprocalShift : dividend / divider;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(int count, short bias)
    {
        ref var codes = ref _codes[Lead];
        var shift = Clamp.LevelShift;
        for (nuint i = 0; i < (nuint)count; i += (nuint)Vector<short>.Count)
        {
            var code = (Vector.LoadUnsafe(ref codes, i) + new Vector<short>(bias)) >> shift;
            Vector
                .Min(Vector.Max(code, Vector<short>.Zero), new Vector<short>(Clamp.MaxCode))
                .StoreUnsafe(ref codes, i);
        }
    }

    /// <summary>Returns the lowest of the filtered levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Filter(int count)
    {
        ref var filtered = ref MemoryMarshal.GetArrayDataReference(_filtered);
        ref var oldest = ref _codes[1];
        Vector<short> lowest = new(short.MaxValue),
            last = lowest;
        var i = 0;
        for (; i < count; i += Vector<short>.Count)
        {
            lowest = Vector.Min(lowest, last);
            ref var codes = ref Unsafe.Add(ref oldest, i);
            last =
                (
                    Vector.LoadUnsafe(ref codes)
                    + Vector.LoadUnsafe(ref codes, 1)
                    + (Vector.LoadUnsafe(ref codes, 2) + Vector.LoadUnsafe(ref codes, 3))
                    + (Vector.LoadUnsafe(ref codes, 4) + Vector.LoadUnsafe(ref codes, 5))
                    + (Vector.LoadUnsafe(ref codes, 6) + Vector.LoadUnsafe(ref codes, 7))
                ) >> Clamp.FilterShift;
            last.StoreUnsafe(ref filtered, (nuint)i);
        }

        // The last vector may reach past the block.
        var isInside = Vector.LessThan(
            Vector<short>.Indices,
            new Vector<short>((short)(count - i + Vector<short>.Count))
        );
        lowest = Vector.Min(lowest, Vector.ConditionalSelect(isInside, last, lowest));
        var least = lowest[0];
        for (var lane = 1; lane < Vector<short>.Count; lane++)
            least = Math.Min(least, lowest[lane]);
        return least;
    }

    /// <summary>Returns how many samples it took.</summary>
    private int Decode(ref DecoderCircuit circuit, in DecoderSettings settings, int count)
    {
        var index = 0;
        while (index < count && circuit.Requests == DecoderRequests.None)
        {
            if (!circuit.Separator.IsOnCaptionLine)
            {
                var quiet = CountQuiet(circuit, settings, index, count);
                Skip(ref circuit, settings, index, quiet);
                if ((index += quiet) == count)
                    break;
            }

            circuit.Decode(_codes[Lead + index], _filtered[index], settings);
            index++;
        }

        return index;
    }

    /// <summary>
    /// The samples before the pedestal is stored, the separator sees sync change, or it starts a line or a field.
    /// </summary>
    private int CountQuiet(in DecoderCircuit circuit, in DecoderSettings settings, int index, int count)
    {
        ref readonly var separator = ref circuit.Separator;
        int divider = settings.HorizontalDivider,
            beforeClock = Math.Max(divider - separator.HorizontalPhase, 1) - 1;

        var clocks = Math.Max(settings.HsyncWindow.End - separator.Clocks, 1);
        if (separator.IsSync && separator.PulseLength < SyncSeparator.BroadPulse)
        {
            var laterVerticalClocks = SyncSeparator.BroadPulse - separator.PulseLength - 1;
            clocks = Math.Min(
                clocks,
                Math.Max(settings.VerticalDivider - separator.VerticalPhase, 1)
                    + (laterVerticalClocks * settings.VerticalDivider)
            );
        }

        var quiet = Math.Min(count - index, beforeClock + ((clocks - 1) * divider));
        if (separator.Position < settings.PedestalWindow.End)
            quiet = Math.Min(quiet, settings.PedestalWindow.End - separator.Position - 1);
        if (beforeClock >= quiet)
            return quiet;

        // The separator looks only on its clocks, so a crossing matters at the first of them from then on.
        var crossing = FindCrossing(
            index + beforeClock,
            quiet - beforeClock,
            (short)circuit.SyncThreshold(settings),
            separator.IsSync
        );
        return Math.Min(quiet, beforeClock + (Quotient(crossing + divider - 1, divider) * divider));
    }

    /// <summary>How many filtered samples stay on their side of the threshold; at least the count if all do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindCrossing(int start, int count, short threshold, bool isBelow)
    {
        ref var filtered = ref _filtered[start];
        var side = isBelow ? Vector<short>.AllBitsSet : Vector<short>.Zero;
        for (var i = 0; i < count; i += Vector<short>.Count)
        {
            var crossed =
                Vector.LessThan(Vector.LoadUnsafe(ref filtered, (nuint)i), new Vector<short>(threshold)) ^ side;
            if (crossed != Vector<short>.Zero)
                return i + Vector.IndexOfWhereAllBitsSet(crossed);
        }

        return count;
    }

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
    /// Feeds a divider, which a register write may have left past its end. Returns the pulses that come out.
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
