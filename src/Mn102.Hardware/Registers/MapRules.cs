namespace Mn102.Hardware.Registers;

/// <summary>What must hold for a row of the map, so that a correction cannot leave the chip unbuildable.</summary>
internal static class MapRules
{
    /// <summary>The emulator indexes tables with fields of up to this many bits, so those must not grow.</summary>
    private const int WidestIndexField = 4;

    /// <summary>The first thing wrong with the layout as part of the map, or null.</summary>
    public static string? FaultIn(WordLayout layout, RegisterMap map) =>
        FaultInFields(layout)
        ?? layout switch
        {
            RegisterDefinition register => FaultInValues(register)
                ?? FaultInAddress(register, map)
                ?? InterruptGroup.FaultIn(register, map),
            CodeWordDefinition word when word.IdField.Get(word.Blank) != word.Id =>
                $"id {word.Id:X} of {word.Name} does not fit {word.IdField}",
            _ => null,
        };

    private static string? FaultInFields(WordLayout layout)
    {
        var known = RegisterMap.Default.Find(layout.Name);
        foreach (var field in layout.Fields)
        {
            bool Overlaps(BitField other) => !ReferenceEquals(other, field) && (other.Mask & field.Mask) != 0;
            if (layout.Fields.FirstOrDefault(Overlaps) is { } other)
                return $"fields {field} and {other} of {layout.Name} overlap; give the new place of both";

            var old = known?.FindField(field.Name);
            if (old is not null && BitsOf(old) <= WidestIndexField && BitsOf(field) > BitsOf(old))
            {
                return $"{layout.Name}.{field} is wider than {old}, "
                    + "and the emulator has no meaning for the extra values";
            }
        }

        return null;
    }

    private static int BitsOf(BitField field) => field.High - field.Low + 1;

    private static string? FaultInValues(RegisterDefinition register)
    {
        if (register.Bits is not (8 or 16))
            return $"{register.Name} must have 8 or 16 bits, not {register.Bits}";
        var used = register.Writable | register.Readable | (register.Reset ?? 0);
        foreach (var field in register.Fields)
            used |= field.Mask;
        return used >> register.Bits == 0
            ? null
            : $"the reset value, a mask or a field of {register.Name} does not fit {register.Bits} bits";
    }

    private static string? FaultInAddress(RegisterDefinition register, RegisterMap map)
    {
        var address = register.Address;
        if (!MemoryMap.TvRegisters.Contains(address) && !MemoryMap.CoreRegisters.Contains(address))
        {
            return $"{register.Name} at 0x{address:X6} is outside the register areas "
                + $"{MemoryMap.TvRegisters} and {MemoryMap.CoreRegisters}";
        }
        if (address % register.Bytes != 0)
            return $"{register.Name} has 16 bits and cannot be at the odd address 0x{address:X6}";

        var clash = map.Registers.FirstOrDefault(other =>
            other.Name != register.Name
            && other.Address < address + register.Bytes
            && address < other.Address + other.Bytes
        );
        return clash is null ? null : $"{register.Name} at 0x{address:X6} overlaps {clash.Name}; move that too";
    }
}
