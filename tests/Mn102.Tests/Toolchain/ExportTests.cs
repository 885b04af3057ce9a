using System.Xml.Linq;

namespace Mn102.Tests.Toolchain;

/// <summary>
/// Expected addresses and bits are the manual's: OSD1 on p.208, IQ0ICH on p.50, IAGR on p.48 and COL on p.166.
/// </summary>
public class ExportTests
{
    [Fact]
    public void The_include_file_assembles_and_has_the_manuals_values()
    {
        var uses = ".word OSD1, OSD1_OSCSEL, OSD1_OSCSEL_SHIFT, COL, IAGR_IQ0, RAM_END";

        Assert.Equal(
            "067F" + "0003" + "0800" + "0080" + "1000" + "00A0",
            Convert.ToHexString(Bench.Assemble(Export("inc") + uses).Segments[0].Bytes)
        );
    }

    [Fact]
    public void The_header_is_strict_C89_with_the_manuals_values()
    {
        using var folder = new TempFolder();
        folder.Write("mn102.h", Export("h"));
        var program = folder.Write(
            "use.c",
            """
            #include "mn102.h"
            #include "mn102.h"
            typedef char places[OSD1_ADDRESS == 0x7F06 && OSD1_OSCSEL == 0x300 ? 1 : -1];
            typedef char values[IQ0ICH_IQ0LV_SHIFT == 4 && COL == 0x8000 ? 1 : -1];
            typedef char sizes[sizeof OSD1 == 2 && sizeof IQ0ICH == 1 ? 1 : -1];
            int show(void) { OSD1 |= OSD1_OSD; return IAGR == IAGR_IQ0; }

            """
        );
        Command Compile(string path) =>
            OutsideProgram.Run("gcc", "-std=c89", "-pedantic", "-Wall", "-Werror", "-fsyntax-only", path);

        Assert.Equal(new Command(0, "", ""), Compile(program));
        Assert.Contains(
            "read-only",
            Compile(folder.Write("bad.c", "#include \"mn102.h\"\nvoid f(void) { IAGR = 0; }\n")).Err
        );
    }

    [Fact]
    public void The_svd_has_every_register_at_its_address_with_its_evidence()
    {
        var registers = XDocument
            .Parse(Export("svd"))
            .Descendants("register")
            .ToDictionary(register => register.Element("name")!.Value);
        string Of(string name, string element) => registers[name].Element(element)!.Value;
        var field = registers["OSD1"].Descendants("field").Single(field => field.Element("name")!.Value == "OSCSEL");

        Assert.Equal(372, registers.Count);
        Assert.Equal(
            0x7F06,
            Number(registers["OSD1"].Parent!.Parent!, "baseAddress") + Number(registers["OSD1"], "addressOffset")
        );
        Assert.Equal(["OSCSEL", "8", "2", "read-write"], field.Elements().Select(element => element.Value));
        Assert.Equal("read-only", Of("IAGR", "access"));
        Assert.Equal("write-only", Of("CPT0", "access"));
        Assert.Equal("0x0", Of("MEMMD1", "resetMask"));
        Assert.Contains("Evidence: read (manual page 208)", Of("OSD1", "description"));
        Assert.Contains("Evidence: inferred", Of("CROMEND", "description"));
    }

    [Theory] // the order and the required elements of CMSIS-SVD.xsd
    [InlineData("device", "name version description addressUnitBits width peripherals")]
    [InlineData("peripheral", "name description baseAddress( addressBlock)+( interrupt)* registers")]
    [InlineData("addressBlock", "offset size usage")]
    [InlineData("interrupt", "name value")]
    [InlineData("register", "name description addressOffset size access resetValue resetMask( fields)?")]
    [InlineData("fields", "field( field)*")]
    [InlineData("field", "name bitOffset bitWidth access")]
    public void Svd_elements_are_in_the_schemas_order(string element, string children)
    {
        var found = XDocument.Parse(Export("svd")).Descendants(element).ToList();

        Assert.NotEmpty(found);
        Assert.All(found, parent =>
            Assert.Matches($"^{children}$", string.Join(' ', parent.Elements().Select(child => child.Name)))
        );
    }

    [Theory]
    [InlineData("svd")]
    [InlineData("inc")]
    [InlineData("h")]
    public void An_export_follows_corrections_and_takes_no_name(string format)
    {
        using var folder = new TempFolder();
        var map = folder.Write("map.tsv", "name address\nHCOUNT 7F1E");

        Assert.Contains("Evidence: corrected", Command.Run("registers", "--format", format, "--registers", map).Out);
        Command.Run("registers", "OSD1", "--format", format).AssertRefused("whole map");
    }

    private static string Export(string format) => Command.Run("registers", "--format", format).Out;

    private static int Number(XElement parent, string name) => Convert.ToInt32(parent.Element(name)!.Value, 16);
}
