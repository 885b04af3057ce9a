namespace Mn102.Hardware.Instructions;

/// <summary>Turns bytes into instructions, through a tree of opcode bytes built from the table.</summary>
internal static class InstructionDecoder
{
    private static readonly Node Root = BuildTree();

    /// <summary>False for an undefined opcode, or when the bytes end before the instruction does.</summary>
    public static bool TryDecode(ReadOnlySpan<byte> bytes, out Instruction instruction)
    {
        Node? node = Root;
        for (var i = 0; i < bytes.Length && node?.Next is { } next; i++)
            node = next[bytes[i]];

        if (node?.Opcode is { } opcode && opcode.Form.Length <= bytes.Length)
        {
            instruction = opcode.Form.Encoding.ReadFields(opcode, bytes);
            return true;
        }

        instruction = default;
        return false;
    }

    private static Node BuildTree()
    {
        var root = new Node();
        var bytes = new byte[InstructionForm.MaxLength];
        foreach (var form in InstructionTable.Forms)
        {
            foreach (var opcode in form.Encoding.Opcodes(form))
            {
                form.Encoding.Encode(opcode, bytes);
                var node = root;
                for (var i = 0; i < form.Encoding.OpcodeLength; i++)
                    node = node.ChildFor(bytes[i]);
                node.Opcode = opcode;
            }
        }

        return root;
    }

    private sealed class Node
    {
        public Node?[]? Next;
        public Instruction? Opcode;

        public Node ChildFor(byte value)
        {
            Next ??= new Node[256];
            Next[value] ??= new Node();
            return Next[value]!;
        }
    }
}
