using Mn102.Hardware.Instructions;

namespace Mn102.Tests.Hardware;

public class InstructionTableTests
{
    private static readonly Instruction[] Opcodes =
    [
        .. InstructionTable.Forms.SelectMany(form => form.Encoding.Opcodes(form)),
    ];

    [Fact]
    public void The_table_has_159_base_forms_with_1622_opcodes_and_30_additions()
    {
        Assert.Equal(189, InstructionTable.Forms.Count);
        Assert.Equal(30, InstructionTable.Forms.Count(form => form.IsAddition));
        Assert.Equal(1622, Opcodes.Count(opcode => !opcode.Form.IsAddition));
    }

    [Fact]
    public void The_table_agrees_with_the_fact_sheet()
    {
        static string RowOf(InstructionForm form)
        {
            var isConditional = form.Condition != BranchCondition.Always || form.Mnemonic.StartsWith('T');
            var taken = form.Cycles + InstructionForm.TakenBranchCycles;
            var cycles = isConditional ? $"{form.Cycles}/{taken}" : $"{form.Cycles}";
            var core = form.IsAddition ? "H" : "L";
            return string.Join('|', form.Syntax, form.Encoding.Text, form.Length, cycles, form.Flags, core);
        }

        var rows = Repository.TableRows(Repository.FactSheet("instructions.tsv"));

        Assert.Equal(rows.Select(row => string.Join('|', row[..6])), InstructionTable.Forms.Select(RowOf));
    }

    [Fact]
    public void Every_opcode_decodes_to_what_was_encoded_and_not_when_cut_short()
    {
        var random = new Random(102);
        foreach (var opcode in Opcodes)
        {
            var instruction = opcode;
            foreach (var (index, pattern) in opcode.Form.Operands.Index())
            {
                if (pattern.Field is not { } field)
                    continue;
                var value = random.Next(field.Min, field.Max + 1);
                instruction = instruction.With(index, opcode[index] with { Value = value });
            }

            var bytes = new byte[opcode.Form.Length];
            opcode.Form.Encoding.Encode(instruction, bytes);

            Assert.True(InstructionDecoder.TryDecode(bytes, out var decoded));
            Assert.Equal(instruction, decoded);
            Assert.False(InstructionDecoder.TryDecode(bytes.AsSpan(..^1), out _));
        }
    }

    [Theory]
    [InlineData("F0", "02-03 06-07 0A-0B 0E-1F")]
    [InlineData("F1", "")]
    [InlineData("F2", "A0-BF")]
    [InlineData("F3", "70-8F A0-BF C2-C3 C6-C7 CA-CB CE-CF D1-D3 D5-D7 D9-DB DD-DF E8-EF F4-FB FD")]
    [InlineData("F3FE", "00-BF E0-FF")]
    [InlineData("F3FF", "00-7F C0-FF")]
    [InlineData("F4", "48-4A 4C-4E 54-5F CC-CF D4-DF E2 E4-E6")]
    [InlineData("F5", "EA-EB F8-FB")]
    [InlineData("F547", "02-FF")]
    [InlineData("F56C", "00-0F 11-FF")]
    [InlineData("F5F1", "00-03 06-FF")]
    [InlineData("F5F7", "00-07 0A-FF")]
    [InlineData("F7", "11-13 15-17 24-2F 34-3F 44-47 E0-FF")]
    public void Exactly_the_listed_opcodes_are_undefined(string prefix, string ranges)
    {
        var listed = ranges
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(range => Convert.FromHexString(range.Replace("-", "")))
            .SelectMany(range => Enumerable.Range(range[0], range[^1] - range[0] + 1));
        var everyByte = Enumerable.Range(0, 256);
        bool Decodes(int next, int third) =>
            InstructionDecoder.TryDecode(
                [.. Convert.FromHexString(prefix), (byte)next, (byte)third, 0, 0, 0, 0],
                out _
            );
        var undefined = everyByte.Where(next => !everyByte.Any(third => Decodes(next, third)));

        Assert.Equal(listed, undefined);
    }
}
