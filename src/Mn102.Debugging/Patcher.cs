using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Debugging;

internal static class Patcher
{
    /// <summary>
    /// The bytes of typed instructions, filled up with NOPs to the end of the last one that they overwrite.
    /// </summary>
    public static byte[] Assemble(Debuggee debuggee, int address, string text)
    {
        var names = string.Concat(text.Select(letter => Scanner.IsWordLetter(letter) ? letter : ' '))
            .Split(' ')
            .Distinct();
        var definitions =
            from name in names
            let value = debuggee.Map.Find(name)?.Address ?? debuggee.FindRegister(name)?.Address
            where value is not null && !Emulation.Inspection.CpuCell.Names.Contains(name.ToLowerInvariant())
            select $"{name}={value}";
        var image = Assembler
            .Build(
                [new SourceFile("patch", $".origin {address}; {text}")],
                new BuildOptions
                {
                    Files = new GivenFiles([]),
                    Definitions = [.. definitions],
                    ShortBranchesToConstants = true,
                    Layout = new() { ForBareCore = true },
                }
            )
            .Image;
        if (image.Segments is not [{ Bytes: var bytes } only] || only.Address != address)
            throw new DebugException("that is not an instruction");

        var covered = debuggee
            .Code.From(address)
            .Select(line => line.Next - address)
            .First(length => length >= bytes.Length || length < 0);
        var nop = InstructionTable.Forms.First(form => form.Operation == Operation.Nop);
        var filler = new byte[nop.Length];
        nop.Encoding.Encode(new Instruction(nop, Operand.None, Operand.None), filler);
        return [.. bytes, .. Enumerable.Repeat(filler[0], Math.Max(0, covered - bytes.Length))];
    }
}
