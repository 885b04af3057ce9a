using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware.Registers;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

/// <summary>One code word of a row, taken apart.</summary>
/// <param name="Address">In VRAM; for the cursor, that of its register.</param>
/// <param name="Value">The word.</param>
/// <param name="Layout">Its kind.</param>
/// <param name="Cells">How many cells it fills.</param>
/// <param name="Code">The pattern that it shows, if any.</param>
/// <param name="Inks">Of a character's dots and its background; for a tile, entry 0 of its palette, twice.</param>
internal sealed record CodeWord(
    int Address,
    ushort Value,
    CodeWordDefinition Layout,
    int Cells = 0,
    int? Code = null,
    (Ink Front, Ink Back)? Inks = null
)
{
    public WordInfo ToInfo()
    {
        var fields =
            from field in Layout.Fields
            where field != Layout.IdField
            select new WordFieldInfo(field.Name, field.Get(Value));
        return new WordInfo(Address, Value, Layout.Name, Cells, Code, (int?)Inks?.Front, (int?)Inks?.Back, [.. fields]);
    }
}
