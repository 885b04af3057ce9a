using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Images;

namespace Mn102.Toolchain.Disassembling;

/// <summary>What a byte is taken for. <see cref="Inside"/> is any but the first of an instruction or pointer.</summary>
internal enum ByteRole : byte
{
    Absent,
    Data,
    Instruction,
    Pointer,
    Inside,
}

/// <summary>Why an address deserves a label. A later member wins over an earlier one.</summary>
internal enum ReferenceKind
{
    Mentioned,
    Read,
    Table,
    Branch,
    GuessedRoutine,
    Routine,
}

/// <summary>
/// The bytes of an image, and what has been found out about each. Every byte counts as data until it is claimed as part
/// of an instruction or a pointer, and a claim is never taken back.
/// </summary>
internal sealed class CodeMap
{
    /// <summary>A pointer has three bytes, but is stored in four to keep the next one aligned.</summary>
    public const int PointerSize = 4;

    private readonly int _start;
    private readonly byte[] _bytes;
    private readonly ByteRole[] _roles;
    private readonly List<AddressRange> _ranges = [];
    private readonly Dictionary<int, ReferenceKind> _references = [];

    public CodeMap(FirmwareImage image)
    {
        _start = image.Segments[0].Address;
        _bytes = new byte[image.Segments[^1].Range.End - _start];
        _roles = new ByteRole[_bytes.Length];
        foreach (var segment in image.Segments)
        {
            segment.Bytes.CopyTo(_bytes, segment.Address - _start);
            _roles.AsSpan(segment.Address - _start, segment.Bytes.Length).Fill(ByteRole.Data);
            if (_ranges.Count > 0 && _ranges[^1].End == segment.Address)
                _ranges[^1] = _ranges[^1] with { End = segment.Range.End };
            else
                _ranges.Add(segment.Range);
        }
    }

    /// <summary>The runs of bytes without a gap, in order.</summary>
    public IReadOnlyList<AddressRange> Ranges => _ranges;

    public IReadOnlyDictionary<int, ReferenceKind> References => _references;

    public int CodeBytes { get; private set; }

    public ByteRole this[int address] =>
        (uint)(address - _start) < _roles.Length ? _roles[address - _start] : ByteRole.Absent;

    public ReadOnlySpan<byte> Bytes(int address, int length) => _bytes.AsSpan(address - _start, length);

    /// <summary>Up to so many bytes that have not been claimed yet.</summary>
    public ReadOnlySpan<byte> DataAt(int address, int atMost)
    {
        if (this[address] != ByteRole.Data)
            return [];
        var roles = _roles.AsSpan(address - _start, Math.Min(atMost, _roles.Length - (address - _start)));
        var firstClaimed = roles.IndexOfAnyExcept(ByteRole.Data);
        return Bytes(address, firstClaimed < 0 ? roles.Length : firstClaimed);
    }

    /// <summary>False unless a whole instruction lies there in unclaimed bytes.</summary>
    public bool TryDecode(int address, out Instruction instruction) =>
        InstructionDecoder.TryDecode(DataAt(address, InstructionForm.MaxLength), out instruction);

    /// <summary>An instruction that has been claimed.</summary>
    public Instruction InstructionAt(int address)
    {
        InstructionDecoder.TryDecode(_bytes.AsSpan(address - _start), out var instruction);
        return instruction;
    }

    /// <summary>The address in the image that four unclaimed bytes spell, if they do.</summary>
    public int? PointerAt(int address) =>
        address % 2 == 0 && DataAt(address, PointerSize) is [_, _, _, 0] && this[ValueAt(address)] != ByteRole.Absent
            ? ValueAt(address)
            : null;

    public int ValueAt(int address) =>
        _bytes[address - _start] | (_bytes[address - _start + 1] << 8) | (_bytes[address - _start + 2] << 16);

    public void ClaimInstruction(int address, in Instruction instruction)
    {
        Claim(address, instruction.Form.Length, ByteRole.Instruction);
        CodeBytes += instruction.Form.Length;
        for (var i = 0; i < instruction.Form.Operands.Count; i++)
        {
            if (instruction.AddressIn(i, address) is { } target)
                Refer(target, KindOfReference(instruction.Form, instruction[i]));
        }
    }

    public void ClaimPointer(int address) => Claim(address, PointerSize, ByteRole.Pointer);

    public void Refer(int address, ReferenceKind reason)
    {
        if (this[address] != ByteRole.Absent && reason >= _references.GetValueOrDefault(address))
            _references[address] = reason;
    }

    private static ReferenceKind KindOfReference(InstructionForm form, Operand operand) =>
        operand.Kind switch
        {
            OperandKind.Label when form.Operation == Operation.Call => ReferenceKind.Routine,
            OperandKind.Label => ReferenceKind.Branch,
            OperandKind.Memory => ReferenceKind.Read,
            _ => ReferenceKind.Mentioned,
        };

    private void Claim(int address, int length, ByteRole role)
    {
        _roles.AsSpan(address - _start, length).Fill(ByteRole.Inside);
        _roles[address - _start] = role;
    }
}
