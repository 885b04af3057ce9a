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
    private const int Entries = 16,
        EntriesWithInterrupt = 4;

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
        _entries =
        [
            .. Enumerable
                .Range(0, Entries)
                .Select(n => new Entry(
                    n,
                    enables[$"ROMCEN{n}"],
                    Registers.Claim($"AMCHIL{n:X}"),
                    Registers.Claim($"AMCHIH{n:X}"),
                    Registers.Claim($"CHDAT{n:X}"),
                    n < EntriesWithInterrupt ? interrupts[$"ADM{n}"] : null
                )),
        ];
        Registers.AllowGapsIn(
            new AddressRange(_entries[0].Low.Definition.Address, _entries[^1].Data.Definition.Address + 4)
        );
        enables.Written += write => Apply(Array.FindAll(_entries, entry => entry.Enabled.ChangedIn(write)));
        foreach (var entry in _entries)
        {
            entry.Data.Written += _ => Apply(entry.Enabled.IsSet ? [entry] : []);
            foreach (var half in (Register[])[entry.Low, entry.High])
                half.Written += write => OnAddressWritten(entry, half, write);
        }

        cpu.PatchExecuted += address => Winner(address)?.Line?.Request();
        cpu.PatchedDataRead += address =>
            Log.Warn(
                RomCorrectionWarnings.Data,
                $"0x{address:X6} is corrected but is read as data, which gets the original byte here; patch the code that reads it"
            );
    }

    public override void Start() => InstallPatches();

    public override void AddStateTo(StateCatalog states, string name) => states.Restored += InstallPatches;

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
            $"entry {entry.Number} corrects 0x{entry.Address:X6} in a glyph or tile, but the OSD shows the original; use another code"
        );
    }

    private Entry? Winner(int address) =>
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
        var next = _cpu.Code.TryDecode(_cpu.State.Pc, out var running)
            ? _cpu.State.Pc + running.Form.Length
            : _cpu.State.Pc;
        foreach (var entry in changed)
        {
            var address = entry.Address;
            if (address >= next && address < next + QueueBytes)
            {
                Log.Warn(
                    RomCorrectionWarnings.Live,
                    "queue",
                    $"0x{address:X6} may be in the instruction queue already; patch it from further away"
                );
            }

            if (!entry.Enabled.IsSet)
                continue;

            if (!MemoryMap.Rom.Contains(address))
            {
                Log.Warn(
                    RomCorrectionWarnings.Address,
                    "range",
                    $"entry {entry.Number} aims at 0x{address:X6}, outside ROM; check {entry.High}"
                );
            }
            else if (
                Array.Find(_entries, other => other != entry && other.Enabled.IsSet && other.Address == address) is
                { } twin
            )
            {
                Log.Warn(
                    RomCorrectionWarnings.Address,
                    "twice",
                    $"entries {twin.Number} and {entry.Number} both patch 0x{address:X6}; disable one"
                );
            }
        }

        InstallPatches();
    }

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
