namespace Mn102.Emulation.Formats.Remotes;

/// <summary>
/// Makes the frames of a LIRC remote's keys. By lircd.conf(5), a frame is these parts, of which any may be missing:
/// header, plead, pre_data, pre, the key's code, post, post_data, ptrail, foot and gap. The masks for toggling count
/// their bits over pre_data, code and post_data together. A test compares the result with LIRC's own irsimsend.
/// </summary>
internal sealed class LircEncoder
{
    private const int MaxBits = 64;
    private const int MaxRepeats = 100;

    /// <summary>Where a frame leaves no room for its gap, it is still kept apart from the next.</summary>
    private const double LeastGap = 1000;

    private static readonly string[] KnownFlags =
    [
        "SPACE_ENC",
        "SPACE_FIRST",
        "RC5",
        "SHIFT_ENC",
        "RC6",
        "RCMM",
        "RAW_CODES",
        "REVERSE",
        "NO_HEAD_REP",
        "NO_FOOT_REP",
        "CONST_LENGTH",
        "REPEAT_HEADER",
    ];

    private readonly LircRemote _remote;
    private readonly HashSet<string> _flags;
    private readonly int _preBits;
    private readonly int _codeBits;
    private readonly int _postBits;

    public LircEncoder(LircRemote remote)
    {
        _remote = remote;
        _flags = [.. remote.Flags];
        if (_flags.Except(KnownFlags).FirstOrDefault() is { } flag)
            throw remote.Position.Error($"the remote's format {flag} cannot be sent; record it with irrecord --force");
        _preBits = (int)remote.Number("pre_data_bits", MaxBits);
        _codeBits = (int)remote.Number("bits", MaxBits);
        _postBits = (int)remote.Number("post_data_bits", MaxBits);
    }

    private int AllBits => _preBits + _codeBits + _postBits;

    private bool IsBiphase => Has("RC5") || Has("SHIFT_ENC") || Has("RC6");

    private ulong ToggleMask => _remote.Number("toggle_bit_mask") | OldToggleMask;

    /// <summary>Older files give the number of the toggle bit, counted from 1 at the first bit that is sent.</summary>
    private ulong OldToggleMask
    {
        get
        {
            var toggleBit = _remote.Number("toggle_bit", 3 * MaxBits);
            var repeatBit = _remote.Number("repeat_bit", 3 * MaxBits);
            var number = (int)Math.Max(toggleBit, repeatBit);
            var shift = AllBits - number;
            return number > 0 && shift is >= 0 and < MaxBits ? 1ul << shift : 0;
        }
    }

    /// <summary>The bits that are twice as long as the others. In RC6 that is the toggle bit.</summary>
    private ulong LongBits
    {
        get
        {
            var mask = _remote.Number("rc6_mask");
            return mask == 0 && Has("RC6") ? OldToggleMask : mask;
        }
    }

    public IrSignal Signal(LircKey key)
    {
        if (key.Numbers.Count == 0)
            throw key.Position.Error($"the key '{key.Name}' has no code");
        Bursts.CheckCount(key.Numbers.Count * (key.IsRaw ? 1 : 2 * AllBits), key.Position);
        if (!key.IsRaw && _remote.Pair("one") == default && _remote.Pair("zero") == default)
        {
            throw _remote.Position.Error(
                "the remote has no times for 'one' and 'zero', so it describes a receiver's codes and not light"
            );
        }
        var signal = Press(key, toggled: 0);
        return ToggleMask == 0 ? signal : signal with { Toggled = Press(key, ToggleMask) };
    }

    private bool Has(string flag) => _flags.Contains(flag);

    private IrSignal Press(LircKey key, ulong toggled)
    {
        var frame = Frames(key, toggled, isRepeat: false);
        var hasShortRepeat = _remote.Pair("repeat") != default && !key.IsRaw;
        var repeat = hasShortRepeat ? ShortRepeat() : Frames(key, toggled, isRepeat: true);
        if (frame.Length == 0 || repeat.Length == 0)
            throw key.Position.Error($"the key '{key.Name}' sends no light");
        var leastRepeats = (int)_remote.Number("min_repeat", MaxRepeats);
        return new IrSignal([.. frame, .. Enumerable.Repeat(repeat, leastRepeats).SelectMany(times => times)], repeat);
    }

    private long[] Frames(LircKey key, ulong toggled, bool isRepeat)
    {
        if (key.IsRaw)
            return WithGap(Bursts.Of(key.Numbers.Select(word => word.Time())));
        var inverted = isRepeat ? _remote.Number("repeat_mask") : 0;
        var codes = key.Numbers.Select(word => word.Number(ulong.MaxValue) ^ inverted);
        return [.. codes.SelectMany(code => WithGap(Frame(code, toggled, isRepeat)))];
    }

    private Bursts Frame(ulong code, ulong toggled, bool isRepeat)
    {
        var frame = new Bursts();
        if (!(isRepeat && Has("NO_HEAD_REP")))
            AddPair(frame, "header");
        frame.Mark(_remote.Time("plead"));
        AddBits(frame, _remote.Number("pre_data"), _preBits, bitsAfter: _codeBits + _postBits, toggled);
        if (_preBits > 0)
            AddPair(frame, "pre");
        AddBits(frame, code, _codeBits, bitsAfter: _postBits, toggled);
        if (_postBits > 0)
            AddPair(frame, "post");
        AddBits(frame, _remote.Number("post_data"), _postBits, bitsAfter: 0, toggled);
        frame.Mark(_remote.Time("ptrail"));

        // The foot is written as mark and space, but its space is sent first.
        var foot = _remote.Pair("foot");
        if (foot is { Mark: > 0, Space: > 0 } && !(isRepeat && Has("NO_FOOT_REP")))
            frame.Space(foot.Space).Mark(foot.Mark);
        return frame;
    }

    private long[] ShortRepeat()
    {
        var frame = new Bursts();
        if (Has("REPEAT_HEADER"))
            AddPair(frame, "header");
        frame.Mark(_remote.Time("plead"));
        AddPair(frame, "repeat");
        frame.Mark(_remote.Time("ptrail"));
        var gap = _remote.Time("repeat_gap");
        return gap > 0 ? frame.WithPause(gap) : WithGap(frame);
    }

    private long[] WithGap(Bursts frame)
    {
        var gap = _remote.Time("gap");
        if (gap == 0)
            return frame.EndInLight().ToTicks();
        return Has("CONST_LENGTH") ? frame.WithPeriod(gap, LeastGap) : frame.WithPause(gap);
    }

    private void AddPair(Bursts frame, string setting)
    {
        if (_remote.Pair(setting) is { Mark: > 0, Space: > 0 } pair)
            frame.Mark(pair.Mark).Space(pair.Space);
    }

    /// <summary>Bit 0 of a mask is the last bit of the frame, so it matters how many bits come after these.</summary>
    private void AddBits(Bursts frame, ulong value, int count, int bitsAfter, ulong toggled)
    {
        var bits = (Has("REVERSE") ? IrFormats.LowFirst(value, count) : IrFormats.HighFirst(value, count)).ToArray();
        bool IsIn(ulong mask, int index)
        {
            var shift = bitsAfter + count - 1 - index;
            return shift < MaxBits && ((mask >> shift) & 1) != 0;
        }

        for (var i = 0; i < count; i++)
            bits[i] ^= IsIn(toggled, i);

        if (Has("RCMM"))
        {
            // Each burst carries two bits.
            string[] symbols = ["zero", "one", "two", "three"];
            for (var i = 0; i + 1 < count; i += 2)
                AddPair(frame, symbols[(bits[i] ? 2 : 0) + (bits[i + 1] ? 1 : 0)]);
            return;
        }

        for (var i = 0; i < count; i++)
            AddBit(frame, bits[i], scale: IsBiphase && IsIn(LongBits, i) ? 2 : 1);
    }

    private void AddBit(Bursts frame, bool bit, int scale)
    {
        var (mark, space) = _remote.Pair(bit ? "one" : "zero");
        var startsDark = Has("SPACE_FIRST") || (IsBiphase && bit);
        if (startsDark)
            frame.Space(scale * space).Mark(scale * mark);
        else
            frame.Mark(scale * mark).Space(scale * space);
    }
}
