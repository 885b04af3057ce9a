using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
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
        var options = new BuildOptions
        {
            Files = new GivenFiles([]),
            Definitions = [.. DefinitionsFor(text, debuggee)],
            ShortBranchesToConstants = true,
            Layout = new() { ForBareCore = true },
        };
        var image = Assembler.Build([new SourceFile("patch", $".origin {address}; {text}")], options).Image;
        if (image.Segments is not [{ Bytes: var bytes } only] || only.Address != address)
            throw new DebugException("that is not an instruction");

        // The length is negative where the code wraps round the end of the address space.
        var lengths = debuggee.Code.From(address).Select(line => line.Next - address);
        var overwritten = lengths.First(length => length >= bytes.Length || length < 0);
        return [.. bytes, .. Enumerable.Repeat(NopByte(), Math.Max(0, overwritten - bytes.Length))];
    }

    /// <summary>NAME=VALUE for each symbol or register of the chip that the text mentions.</summary>
    private static IEnumerable<string> DefinitionsFor(string text, Debuggee debuggee)
    {
        var words = string.Concat(text.Select(letter => Scanner.IsWordLetter(letter) ? letter : ' ')).Split(' ');
        return from name in words.Distinct()
            let value = debuggee.Map.Find(name)?.Address ?? debuggee.FindRegister(name)?.Address
            where value is not null && !CpuCell.Names.Contains(name.ToLowerInvariant())
            select $"{name}={value}";
    }

    private static byte NopByte()
    {
        var nop = InstructionTable.Forms.First(form => form.Operation == Operation.Nop);
        var bytes = new byte[nop.Length];
        nop.Encoding.Encode(new Instruction(nop, Operand.None, Operand.None), bytes);
        return bytes[0];
    }
}
