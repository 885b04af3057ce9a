using System.Xml.Linq;
using Mn102.Hardware;
using Mn102.Hardware.Registers;

namespace Mn102.Toolchain.Exports;

/// <summary>
/// The register map as a CMSIS-SVD file, with a peripheral for each block. The schema fixes the order of the elements.
/// </summary>
internal static class SvdWriter
{
    private static readonly XNamespace SchemaInstance = "http://www.w3.org/2001/XMLSchema-instance";

    public static string Write(RegisterMap map)
    {
        var device = new XElement(
            "device",
            new XAttribute("schemaVersion", "1.3"),
            new XAttribute(XNamespace.Xmlns + "xs", SchemaInstance),
            new XAttribute(SchemaInstance + "noNamespaceSchemaLocation", "CMSIS-SVD.xsd"),
            new XElement("name", "MN102H75K"),
            new XElement("version", "1.0"),
            new XElement(
                "description",
                $"Panasonic MN102H75K/85K TV microcontroller, as mn102 knows it. {Descriptions.Caveat}"
            ),
            new XElement("addressUnitBits", 8),
            new XElement("width", 16),
            new XElement(
                "peripherals",
                map.Registers.GroupBy(register => register.Block).Select(block => Peripheral(block, map))
            )
        );
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{device}\n".ReplaceLineEndings("\n");
    }

    private static XElement Peripheral(IGrouping<string, RegisterDefinition> block, RegisterMap map)
    {
        var start = block.First().Address;
        return new XElement(
            "peripheral",
            new XElement("name", block.Key.Replace('-', '_').ToUpperInvariant()),
            new XElement("description", $"The {block.Key} block"),
            Hex("baseAddress", start),
            from run in Runs(block)
            select new XElement(
                "addressBlock",
                Hex("offset", run.Start - start),
                Hex("size", run.Length),
                new XElement("usage", "registers")
            ),
            from source in InterruptGroup.AllIn(map)
            where source.Request.Block == block.Key
            select new XElement("interrupt", new XElement("name", source.Name), new XElement("value", source.Number)),
            new XElement("registers", block.Select(register => Register(register, start)))
        );
    }

    /// <summary>Blocks interleave, so each claims only the addresses that its registers take.</summary>
    private static List<AddressRange> Runs(IEnumerable<RegisterDefinition> registers)
    {
        List<AddressRange> runs = [];
        foreach (var register in registers)
        {
            var end = register.Address + register.Bytes;
            if (runs.Count > 0 && runs[^1].End == register.Address)
                runs[^1] = runs[^1] with { End = end };
            else
                runs.Add(new AddressRange(register.Address, end));
        }

        return runs;
    }

    private static XElement Register(RegisterDefinition register, int blockStart)
    {
        var allBits = (1 << register.Bits) - 1;

        // SVD keeps the name "reserved" for bits that tools are to ignore.
        var fields = register
            .Fields.Where(field => !field.Name.Equals("reserved", StringComparison.OrdinalIgnoreCase))
            .Select(field => new XElement(
                "field",
                new XElement("name", field.Name),
                new XElement("bitOffset", field.Low),
                new XElement("bitWidth", field.High - field.Low + 1),
                Access(register, field.Mask)
            ))
            .ToList();
        return new XElement(
            "register",
            new XElement("name", register.Name),
            new XElement("description", Descriptions.Of(register)),
            Hex("addressOffset", register.Address - blockStart),
            new XElement("size", register.Bits),
            Access(register, allBits),
            Hex("resetValue", register.Reset ?? 0),
            Hex("resetMask", register.Reset is null ? 0 : allBits),
            fields.Count == 0 ? null : new XElement("fields", fields)
        );
    }

    private static XElement Access(RegisterDefinition register, int mask)
    {
        if ((register.Writable & mask) == 0)
            return new XElement("access", "read-only");
        return new XElement("access", (register.Readable & mask) == 0 ? "write-only" : "read-write");
    }

    private static XElement Hex(string name, int value) => new(name, $"0x{value:X}");
}
