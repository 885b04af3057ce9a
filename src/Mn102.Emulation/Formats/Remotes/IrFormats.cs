namespace Mn102.Emulation.Formats.Remotes;

/// <summary>The frames of the common remote control formats. All times are in microseconds.</summary>
internal static class IrFormats
{
    private const double NecUnit = 562.5;
    private const double NecPeriod = 108_000;

    /// <summary>The 48-bit Panasonic format and its relatives, which the manual calls HEAMA.</summary>
    public static IrSignal Kaseikyo(byte[] bytes)
    {
        const double Unit = 432;
        var frame = PulseDistance(Leader(8 * Unit, 4 * Unit), Unit, 3 * Unit, BitsOf(bytes));
        return IrSignal.Repeating(frame.WithPause(Bursts.UsualPause));
    }

    /// <summary>The 5-/6-bit format of older Panasonic sets.</summary>
    public static IrSignal OldPanasonic(int device, int key)
    {
        const double Unit = 844;
        const int Bits = 11;
        var code = (uint)(device | (key << 5));
        bool[] bits = [.. LowFirst(code, Bits), .. LowFirst(~code, Bits)];
        var frame = PulseDistance(Leader(4 * Unit, 4 * Unit), Unit, 3 * Unit, bits);
        return IrSignal.Repeating(frame.WithPause(44_000));
    }

    public static IrSignal Nec(byte[] bytes) => Nec(BitsOf(bytes));

    /// <summary>While the key is held, only a short frame without data is repeated.</summary>
    public static IrSignal Nec(IEnumerable<bool> bits)
    {
        var frame = PulseDistance(Leader(16 * NecUnit, 8 * NecUnit), NecUnit, 3 * NecUnit, bits);
        var repeat = Leader(16 * NecUnit, 4 * NecUnit).Mark(NecUnit);
        return new IrSignal(frame.WithPeriod(NecPeriod, 16 * NecUnit), repeat.WithPeriod(NecPeriod, 16 * NecUnit));
    }

    public static IrSignal Samsung32(byte address, byte command)
    {
        var bits = BitsOf([address, address, command, (byte)~command]);
        var frame = PulseDistance(Leader(8 * NecUnit, 8 * NecUnit), NecUnit, 3 * NecUnit, bits);
        return IrSignal.Repeating(frame.WithPeriod(NecPeriod, 16 * NecUnit));
    }

    public static IrSignal Pioneer(byte address, byte command)
    {
        var bits = BitsOf([address, (byte)~address, command, (byte)~command]);
        var frame = PulseDistance(Leader(mark: 8500, space: 4225), mark: 500, longSpace: 1500, bits);
        return IrSignal.Repeating(frame.WithPause(26_000), leastFrames: 2);
    }

    /// <param name="bits">
    /// The address's 4 and the command's 8, in the order they are sent. Their complement follows.
    /// </param>
    public static IrSignal Rca(IReadOnlyList<bool> bits)
    {
        var frame = Leader(mark: 4000, space: 4000);
        foreach (var bit in bits.Concat(bits.Select(bit => !bit)))
            frame.Mark(500).Space(bit ? 2000 : 1000);
        return IrSignal.Repeating(frame.Mark(500).WithPause(8000));
    }

    /// <summary>Sony's format. A bit is in the length of its mark, and a receiver wants three frames.</summary>
    public static IrSignal Sirc(uint address, int addressBits, uint command)
    {
        const double Unit = 600;
        var frame = Leader(4 * Unit, Unit);
        foreach (var bit in LowFirst(command, 7).Concat(LowFirst(address, addressBits)))
            frame.Mark(bit ? 2 * Unit : Unit).Space(Unit);
        return IrSignal.Repeating(frame.WithPeriod(45_000, Unit), leastFrames: 3);
    }

    /// <summary>Philips' format. The second start bit is the complement of the command's bit 6.</summary>
    public static IrSignal Rc5(uint address, uint command) =>
        WithToggleBit(toggle =>
        {
            const double HalfBit = 889;
            var frame = new Bursts();
            var secondStartBit = (command & 0x40) == 0;
            bool[] bits = [true, secondStartBit, toggle, .. HighFirst(address, 5), .. HighFirst(command, 6)];
            foreach (var bit in bits)
                Biphase(frame, HalfBit, startsLit: !bit);
            return frame.WithPeriod(128 * HalfBit, HalfBit);
        });

    /// <summary>Mode 0 of Philips' later format. Its toggle bit is twice as long as the others.</summary>
    public static IrSignal Rc6(uint address, uint command) =>
        WithToggleBit(toggle =>
        {
            const double HalfBit = 444;
            var frame = Leader(6 * HalfBit, 2 * HalfBit);
            bool[] startBitAndMode = [true, false, false, false];
            foreach (var bit in startBitAndMode)
                Biphase(frame, HalfBit, startsLit: bit);
            Biphase(frame, 2 * HalfBit, startsLit: toggle);
            foreach (var bit in HighFirst(address, 8).Concat(HighFirst(command, 8)))
                Biphase(frame, HalfBit, startsLit: bit);
            return frame.WithPeriod(107_000, 6 * HalfBit);
        });

    public static IEnumerable<bool> LowFirst(ulong value, int bits) =>
        Enumerable.Range(0, bits).Select(bit => ((value >> bit) & 1) != 0);

    public static IEnumerable<bool> HighFirst(ulong value, int bits) => LowFirst(value, bits).Reverse();

    private static IEnumerable<bool> BitsOf(byte[] bytes) => bytes.SelectMany(value => LowFirst(value, 8));

    private static Bursts Leader(double mark, double space) => new Bursts().Mark(mark).Space(space);

    /// <summary>
    /// Adds a mark and a space for each bit, and then a closing mark. The space of a 0 is as long as the mark, and that
    /// of a 1 is longer.
    /// </summary>
    private static Bursts PulseDistance(Bursts frame, double mark, double longSpace, IEnumerable<bool> bits)
    {
        foreach (var bit in bits)
            frame.Mark(mark).Space(bit ? longSpace : mark);
        return frame.Mark(mark);
    }

    private static void Biphase(Bursts frame, double halfBit, bool startsLit)
    {
        if (startsLit)
            frame.Mark(halfBit).Space(halfBit);
        else
            frame.Space(halfBit).Mark(halfBit);
    }

    private static IrSignal WithToggleBit(Func<bool, long[]> frame) =>
        IrSignal.Repeating(frame(false)) with
        {
            Toggled = IrSignal.Repeating(frame(true)),
        };
}
