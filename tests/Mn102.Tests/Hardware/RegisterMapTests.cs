using System.Text;
using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;

namespace Mn102.Tests.Hardware;

public class RegisterMapTests
{
    private static readonly RegisterMap Map = RegisterMap.Default;

    [Fact]
    public void The_map_has_372_registers_of_which_140_were_read_in_full()
    {
        Assert.Equal(372, Map.Registers.Count);
        Assert.Equal(140, Map.Registers.Count(register => register.Evidence == Evidence.Read));
    }

    [Fact]
    public void The_map_agrees_with_the_fact_sheets()
    {
        static string RowOf(RegisterDefinition register)
        {
            string Hex(int value) => register.Bits == 8 ? $"{value:X2}" : $"{value:X4}";
            var withoutReset = register.ResetFollowsPins ? "pin" : "?";
            return string.Join(
                '|',
                register.Name,
                $"{register.Address:X6}",
                register.Bits,
                register.Reset is { } reset ? Hex(reset) : withoutReset,
                Hex(register.Writable),
                Hex(register.Readable),
                register.Access.ToString().ToLowerInvariant(),
                register.Page is { } page ? page : "-",
                register.Evidence.ToString().ToLowerInvariant(),
                string.Join(' ', register.Fields.Select(field => $"{field.Name}:{field.High}:{field.Low}"))
            );
        }

        var rows = Directory.GetFiles(Repository.FactSheet("registers")).SelectMany(Repository.TableRows);

        Assert.Equal(rows.Select(row => string.Join('|', row)).Order(), Map.Registers.Select(RowOf).Order());
    }

    [Fact]
    public void The_built_in_rows_obey_the_rules_for_corrections() =>
        Assert.All(Map.Registers.Concat<WordLayout>(Map.CodeWords), layout =>
            Assert.Null(MapRules.FaultIn(layout, Map))
        );

    [Theory]
    [InlineData("name\taddress\nCROMEND\t007F02\nGROMEND\t007F00")]
    [InlineData("# swapped\nName  Address\n\ncromend  0x7f02\ngromend  7F00")]
    [InlineData("# name, and why\nname,reset,address\nCROMEND,,7F02\nGROMEND;;7F00")]
    [InlineData("address\treset\tname\n7F02\t\tCROMEND\n7F00\t\t\"GROMEND\"")]
    [InlineData(
        "CROMEND\t007F02\t16\t0000\t03FF\t03FF\tword\t172\tinferred\tCROMEND:9:0\n"
            + "GROMEND 007F00 16 0000 03FF 03FF word 172 inferred GROMEND:9:0"
    )]
    public void A_correction_changes_the_given_columns_only(string text)
    {
        var map = Map.WithCorrections("fix.tsv", text);

        Assert.Equal((0x7F02, 0x7F00), (map["CROMEND"].Address, map["GROMEND"].Address));
        Assert.Equal((0x3FF, Evidence.Corrected), (map["CROMEND"].Writable, map["CROMEND"].Evidence));
        Assert.Equal(0x7F00, Map["CROMEND"].Address);
    }

    [Fact]
    public void Corrected_fields_replace_their_namesakes_and_leave_the_rest()
    {
        var map = Map.WithCorrections("fix.tsv", "name fields\nOSD2 VCLK:7:5 COLB:4:4\nCVP LAST:10:10 INT:13:13");

        Assert.Equal(0xE0, map["OSD2"]["VCLK"].Mask);
        Assert.Equal(0x10, map["OSD2"]["COLB"].Mask);
        Assert.Equal(0x01, map["OSD2"]["COUT"].Mask);
        Assert.Equal(0x400, map.CodeWord("CVP")["LAST"].Mask);
    }

    [Fact]
    public void The_chip_follows_a_corrected_map_and_no_longer_calls_the_row_inferred()
    {
        var map = Map.WithCorrections(
            "fix.tsv",
            "name address\nP2OUT FFC7\nname address bits reset writable readable\nSPARE FF70 8 5A 0F FF"
                + "\nWDICH FC43 8 00 01 01"
        );
        var bench = new Bench(options: new MachineOptions { Registers = map });

        const int MovedP2Out = 0xFFC7;
        const int Spare = 0xFF70;
        bench.Write8(MovedP2Out, 0x80).Write8(Map["P2DIR"].Address, 0x80).Write8(Spare, 0x03);

        Assert.Equal(PinLevel.High, bench.Pin("P27").Level);
        Assert.Equal(0x53, bench.Read8(Spare));
        Assert.Empty(bench.Warnings);
        Assert.Contains("P2DIR", bench.Machine.Inferred);
        Assert.DoesNotContain("P2OUT", bench.Machine.Inferred);
    }

    [Theory]
    [InlineData("", "fix.tsv: holds no register rows")]
    [InlineData("CROMEND 7F02", "fix.tsv:1: expected a header")]
    [InlineData("name address address", "fix.tsv:1: column 'address' is given twice")]
    [InlineData("name address\nCROMND 7F1E", "did you mean 'CROMEND'?")]
    [InlineData("name address\nCROMEND 7F0G", "fix.tsv:2: address '7F0G' is not a hexadecimal number")]
    [InlineData("name address\nCROMEND 7F02", "fix.tsv:2: CROMEND at 0x007F02 overlaps GROMEND")]
    [InlineData("name address\nCROMEND 7F31", "odd address")]
    [InlineData("name address\nCROMEND 8000", "outside the register areas")]
    [InlineData("name address\nCROMEND 7F1E\nCROMEND 7F30", "fix.tsv:3: CROMEND is already corrected on line 2")]
    [InlineData("name address\nCROMEND 7F1E 5", "3 values, but only 2 columns")]
    [InlineData("name address\nIQ0ICL FF70", "group number")]
    [InlineData("name address\nCOL 7F1E", "code word")]
    [InlineData("name bits\nCROMEND 12", "8 or 16 bits")]
    [InlineData("name reset\nP0MD 100", "does not fit 8 bits")]
    [InlineData("name access\nP0MD long", "not one of any, byte, word")]
    [InlineData("name fields\nOSD2 VCLK:7:5", "overlap")]
    [InlineData("name fields\nOSD2 VCLK:4:6", "HIGH >= LOW")]
    [InlineData("name fields\nOSD3 BLINK:9:5", "wider")]
    [InlineData("name id\nCC 4", "does not fit")]
    public void A_bad_correction_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Map.WithCorrections("fix.tsv", text)).Message);

    [Fact]
    public void A_damaged_correction_is_either_refused_or_builds_a_chip()
    {
        var original = Encoding.UTF8.GetBytes(
            "name\taddress\tbits\treset\tfields\nIQ1ICL\tFC4C\t8\t10\tIQ1IR:5:5\nIQ0ICH\t\t\t\tIQ0LV:7:5\n"
                + "OSD2\t7F1E\t16\t\tVCLK:7:5 COLB:4:4\nCPUM\t\t\t8000\n"
                + "P1MD\t\t\t\tP1MD6:7:6\nCOL\t\t\t\tCCOL:7:4 BCOL:3:0\n"
        );
        static Bench BuildChip(byte[] corrections)
        {
            var map = Map.WithCorrections("fix.tsv", TextDecoder.Decode(corrections));
            return new Bench(options: new MachineOptions { Registers = map });
        }

        var outcomes = Mutations.Of(original, 500).Select(bytes => Record.Exception(() => BuildChip(bytes))).ToList();

        Assert.Contains(null, outcomes);
        Assert.All(outcomes.OfType<Exception>(), error => Assert.IsType<InputException>(error));
    }
}
