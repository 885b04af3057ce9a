using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.State;
using Mn102.Hardware;

namespace Mn102.Emulation.Peripherals.RomCorrection;

/// <summary>
/// Sixteen entries that each replace one byte of ROM on its way to the instruction decoder (manual chapter 12).
/// </summary>
internal sealed class RomCorrector : Peripheral
{
    private const int Entries = 16;
    private const int EntriesWithInterrupt = 4;
    private const int BytesBetweenEntries = 4;

    /// <summary>What the instruction queue may hold beyond the instruction that is running.</summary>
    private const int QueueBytes = 4;

    private readonly Processor _cpu;
    private readonly OnScreenDisplay _osd;
    private readonly Entry[] _entries;

    public RomCorrector(ChipServices chip, InterruptController interrupts, Processor cpu, OnScreenDisplay osd)
        : base(chip, savedAs: "RomCorrector")
    {
        _cpu = cpu;
        _osd = osd;
        var enables = Registers.Claim("ROMCEN");
        _entries = [.. Enumerable.Range(0, Entries).Select(number => ClaimEntry(number, enables, interrupts))];
        var start = _entries[0].Low.Definition.Address;
        var end = _entries[^1].Data.Definition.Address + BytesBetweenEntries;
        Registers.AllowGapsIn(new AddressRange(start, end));

        enables.Written += write => Apply(Array.FindAll(_entries, entry => entry.Enabled.ChangedIn(write)));
        foreach (var entry in _entries)
        {
            entry.Data.Written += _ => OnDataWritten(entry);
            foreach (var half in (Register[])[entry.Low, entry.High])
                half.Written += write => OnAddressWritten(entry, half, write);
        }

        cpu.PatchExecuted += address => FirstEntryFor(address)?.Line?.Request();
        cpu.PatchedDataRead += address =>
            Log.Warn(
                RomCorrectionWarnings.Data,
                $"0x{address:X6} is corrected but is read as data, which gets the original byte here; "
                    + $"patch the code that reads it"
            );
    }

    public override void Start() => InstallPatches();

    /// <summary>The registers are the whole state, so the patches are simply made again from them.</summary>
    public override void AddStateTo(StateCatalog states, string name) => states.Restored += InstallPatches;

    private Entry ClaimEntry(int number, Register enables, InterruptController interrupts) =>
        new(
            number,
            enables[$"ROMCEN{number}"],
            Registers.Claim($"AMCHIL{number:X}"),
            Registers.Claim($"AMCHIH{number:X}"),
            Registers.Claim($"CHDAT{number:X}"),
            number < EntriesWithInterrupt ? interrupts[$"ADM{number}"] : null
        );

    private void InstallPatches()
    {
        var patches = Patches();
        _cpu.SetPatches(patches);
        _osd.PatternShown -= CheckPattern;
        if (patches.Count > 0)
            _osd.PatternShown += CheckPattern;
    }

    private void CheckPattern(AddressRange pattern)
    {
        if (Array.Find(_entries, entry => entry.Enabled.IsSet && pattern.Contains(entry.Address)) is not { } entry)
            return;
        Log.Warn(
            RomCorrectionWarnings.Data,
            "osd",
            $"entry {entry.Number} corrects 0x{entry.Address:X6} in a glyph or tile, but the OSD shows the original; "
                + $"use another code"
        );
    }

    private Entry? FirstEntryFor(int address) =>
        Array.Find(_entries, entry => entry.Enabled.IsSet && entry.Address == address);

    private Dictionary<int, byte> Patches()
    {
        Dictionary<int, byte> patches = [];
        foreach (var entry in _entries)
        {
            if (entry.Enabled.IsSet && MemoryMap.Rom.Contains(entry.Address))
                patches.TryAdd(entry.Address, (byte)entry.Data.Value);
        }

        return patches;
    }

    private void OnDataWritten(Entry entry)
    {
        if (entry.Enabled.IsSet)
            Apply([entry]);
    }

    private void OnAddressWritten(Entry entry, Register half, RegisterWrite write)
    {
        if (!entry.Enabled.IsSet || half.Value == write.Old)
            return;
        Log.Warn(
            RomCorrectionWarnings.Live,
            $"{half} changes while {entry.Enabled} is 1, so half an address can match; enable it last"
        );
        Apply([entry]);
    }

    private void Apply(Entry[] changed)
    {
        if (changed.Length == 0)
            return;
        Log.RelyOn(RomCorrectionAssumptions.RomCorrection);
        foreach (var entry in changed)
        {
            CheckQueue(entry.Address);
            if (entry.Enabled.IsSet)
                CheckAddress(entry);
        }

        InstallPatches();
    }

    private void CheckQueue(int address)
    {
        var pc = _cpu.State.Pc;
        var nextInstruction = _cpu.Code.TryDecode(pc, out var running) ? pc + running.Form.Length : pc;
        if (address >= nextInstruction && address < nextInstruction + QueueBytes)
        {
            Log.Warn(
                RomCorrectionWarnings.Live,
                "queue",
                $"0x{address:X6} may be in the instruction queue already; patch it from further away"
            );
        }
    }

    private void CheckAddress(Entry entry)
    {
        var address = entry.Address;

        if (!MemoryMap.Rom.Contains(address))
        {
            Log.Warn(
                RomCorrectionWarnings.Address,
                "range",
                $"entry {entry.Number} aims at 0x{address:X6}, outside ROM; check {entry.High}"
            );
            return;
        }

        var twin = Array.Find(_entries, other => other != entry && other.Enabled.IsSet && other.Address == address);
        if (twin is not null)
        {
            Log.Warn(
                RomCorrectionWarnings.Address,
                "twice",
                $"entries {twin.Number} and {entry.Number} both patch 0x{address:X6}; disable one"
            );
        }
    }

    /// <summary>One correction. Low and High hold its address, and Data the byte to fetch from there.</summary>
    private sealed record Entry(
        int Number,
        Field Enabled,
        Register Low,
        Register High,
        Register Data,
        InterruptLine? Line
    )
    {
        public int Address => (High.Value << Low.Definition.Bits) | Low.Value;
    }
}
