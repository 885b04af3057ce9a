using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Toolchain.Disassembling;

/// <summary>Source for an image, and how many of its bytes were taken for instructions.</summary>
internal sealed record Disassembly(string Source, int CodeBytes, int TotalBytes);

/// <summary>
/// Turns an image into source that assembles to the same bytes at the same addresses, whatever it takes them for.
/// <para>
/// The <see cref="FlowTracer"/> and then the <see cref="CodeGuesser"/> mark the code in a <see cref="CodeMap"/>.
/// <see cref="AddressNames"/> gives the labels, and the <see cref="SourceWriter"/> writes it all out.
/// </para>
/// </summary>
internal static class Disassembler
{
    /// <param name="image">The program.</param>
    /// <param name="registers">Names for the chip's addresses; null for the bare CPU.</param>
    /// <param name="givenEntries">Where the user knows code to start.</param>
    /// <param name="linear">Take everything that decodes for code, rather than follow the flow.</param>
    public static Disassembly Run(
        FirmwareImage image,
        RegisterMap? registers,
        IReadOnlyList<int> givenEntries,
        bool linear
    )
    {
        var map = new CodeMap(image);
        foreach (var entry in givenEntries.Where(entry => map[entry] == ByteRole.Absent))
        {
            throw new InputException(
                image.Name,
                $"has nothing at the entry 0x{entry:X6}; it lies between 0x{map.Ranges[0].Start:X6} "
                    + $"and 0x{map.Ranges[^1].End - 1:X6}"
            );
        }

        var symbols = image.Symbols.Where(symbol => symbol.IsLandmark && !IsCompilerMark(symbol.Name)).ToList();
        var named = symbols.Select(symbol => symbol.Address).Order().ToList();
        var entries = Entries(image, map, givenEntries);
        if (linear)
        {
            Sweep(map, [.. entries.Select(entry => entry.Address), .. named]);
        }
        else
        {
            var tracer = new FlowTracer(map);
            foreach (var entry in entries)
                tracer.Trace(entry.Address, ReferenceKind.Routine);
            new CodeGuesser(map, tracer).Search(named);
        }

        var names = new AddressNames(map, symbols, entries, registers?.Registers ?? []);
        var source = new SourceWriter(map, names).Write(image.Name);
        return new Disassembly(source, map.CodeBytes, map.Ranges.Sum(range => range.Length));
    }

    /// <summary>Old GCC starts every file with these, at the address of its first routine.</summary>
    private static bool IsCompilerMark(string name) => name is "gcc2_compiled." or "___gnu_compiled_c";

    /// <summary>The surest first, because where two readings of the same bytes meet, the earlier stands.</summary>
    private static List<(int Address, string Name)> Entries(FirmwareImage image, CodeMap map, IReadOnlyList<int> given)
    {
        bool HoldsJump(int address) => map.TryDecode(address, out var first) && first.Form.Operation == Operation.Jump;
        List<(int Address, string Name)> known = [(MemoryMap.ResetEntry, "reset")];
        if (image.Entry is { } start)
            known.Add((start, "start"));
        known.Add((MemoryMap.InterruptEntry, "interrupt"));

        // Only a program for the flash parts' serial loader has these entries. In others they are in the middle of
        // something.
        var firstAddress = map.Ranges[0].Start;
        var startsBehindLoader = firstAddress >= MemoryMap.SerialLoader.End && firstAddress <= MemoryMap.UserResetEntry;
        if (startsBehindLoader || (HoldsJump(MemoryMap.UserResetEntry) && HoldsJump(MemoryMap.UserInterruptEntry)))
            known.AddRange((MemoryMap.UserResetEntry, "user_reset"), (MemoryMap.UserInterruptEntry, "user_interrupt"));

        known.RemoveAll(entry => map[entry.Address] == ByteRole.Absent);
        if (known.Count + given.Count == 0)
            known.Add((firstAddress, "start"));
        string NameOf(int address) => known.Find(entry => entry.Address == address).Name ?? $"entry_{address:X6}";
        return [.. given.Select(address => (address, NameOf(address))), .. known];
    }

    /// <summary>No instruction may straddle a known start, which brings the sweep back into step after data.</summary>
    private static void Sweep(CodeMap map, HashSet<int> starts)
    {
        foreach (var range in map.Ranges)
        {
            var address = range.Start;
            while (address < range.End)
            {
                var fill = DataShapes.FillLength(map.Bytes(address, range.End - address));
                if (fill >= DataShapes.LongFill)
                {
                    address += fill;
                }
                else if (map.TryDecode(address, out var found) && !Straddles(address, found.Form.Length, starts))
                {
                    map.ClaimInstruction(address, found);
                    address += found.Form.Length;
                }
                else
                {
                    address++;
                }
            }
        }
    }

    private static bool Straddles(int address, int length, HashSet<int> starts)
    {
        for (var offset = 1; offset < length; offset++)
        {
            if (starts.Contains(address + offset))
                return true;
        }

        return false;
    }
}
