using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Images.Contents;

namespace Mn102.Images;

/// <summary>
/// Looks for what goes wrong when a chip is read out. Nearly any bytes decode, so that proves nothing; but in real code
/// a call lands just after a return, and a pointer on a routine or a string.
/// </summary>
internal static class DumpCheck
{
    private const int SmallestDump = 256,
        SampledBytes = 512 << 10,
        SampledPointers = 256,
        SampledLandmarks = 8192;
    private const int LeastEvidence = 4,
        Margin = 3,
        BaseAlignment = 16,
        ShortestString = 4,
        LongestPadding = 3;

    /// <summary>What seems to be wrong, and the remedy; null if nothing does.</summary>
    /// <param name="dump">Its first run of bytes.</param>
    /// <param name="takesBase">False for a file whose own addresses stand.</param>
    public static string? FindProblem(Segment dump, bool takesBase)
    {
        var bytes = dump.Bytes.Length > SampledBytes ? dump.Bytes[..SampledBytes] : dump.Bytes;
        if (bytes.Length < SmallestDump)
            return null;
        if (dump.Bytes[0] is 0 or 0xFF && !dump.Bytes.AsSpan().ContainsAnyExcept(dump.Bytes[0]))
            return $"it is blank: every byte is {dump.Bytes[0]:X2}, as from an erased chip or one that did not answer";

        var code = new Survey(bytes);
        if (
            !code.IsConvincing
            && new Survey(Swapped(bytes)) is { IsConvincing: true } swapped
            && swapped.Routines.Count > Margin * code.Routines.Count
        )
        {
            return "it looks byte-swapped: it makes sense as code only with the bytes of each pair exchanged, as by 'dd conv=swab'";
        }

        return LikelyBase(bytes, code, dump.Address) is { } likely
            ? $"it looks based elsewhere: its pointers fit 0x{likely:X}, not 0x{dump.Address:X}; "
                + (takesBase ? $"try --base 0x{likely:X}" : "write the file again with those addresses")
            : null;
    }

    private static byte[] Swapped(byte[] bytes)
    {
        var swapped = new byte[bytes.Length & ~1];
        for (var i = 0; i < swapped.Length; i++)
            swapped[i] = bytes[i ^ 1];
        return swapped;
    }

    /// <summary>Each pointer votes for every base that would put it on a landmark.</summary>
    private static int? LikelyBase(byte[] bytes, Survey code, int given)
    {
        var landmarks = Landmarks(bytes);
        Dictionary<int, int> votes = [];
        foreach (var pointer in code.Pointers)
        {
            foreach (var offset in landmarks)
            {
                if (pointer >= offset && (pointer - offset) % BaseAlignment == 0)
                    votes[pointer - offset] = votes.GetValueOrDefault(pointer - offset) + 1;
            }
        }

        int best = given,
            most = 0,
            second = 0;
        foreach (var (candidate, count) in votes)
        {
            if (count > most)
                (best, most, second) = (candidate, count, most);
            else
                second = Math.Max(second, count);
        }

        var isClear =
            most >= LeastEvidence && 2 * most > Margin * second && most > Margin * votes.GetValueOrDefault(given);
        return isClear && best + bytes.Length <= MemoryMap.Everything.End ? best : null;
    }

    private static List<int> Landmarks(byte[] bytes)
    {
        List<int> offsets = [];
        for (int offset = 1, letters = 0; offset < bytes.Length && offsets.Count < SampledLandmarks; offset++)
        {
            if (bytes[offset] == 0 && letters >= ShortestString)
                offsets.Add(offset - letters);
            letters = bytes[offset] is >= 0x20 and < 0x7F ? letters + 1 : 0;
            if (bytes[offset] != 0 && FollowsReturn(bytes, offset))
                offsets.Add(offset);
        }

        return offsets;
    }

    private static bool FollowsReturn(byte[] bytes, int offset)
    {
        var before = offset - 1;
        while (before > 0 && bytes[before] == 0 && offset - before <= LongestPadding)
            before--;
        return before >= 0
            && InstructionDecoder.TryDecode(bytes.AsSpan(before, 1), out var last)
            && last.Form.Operation == Operation.Return;
    }

    /// <summary>What a sweep through the bytes finds. One that starts out of step soon falls into it.</summary>
    private sealed class Survey
    {
        private readonly HashSet<int> _called = [];

        public Survey(byte[] bytes)
        {
            for (var offset = 0; offset < bytes.Length; )
            {
                var isValid = InstructionDecoder.TryDecode(bytes.AsSpan(offset), out var instruction);
                offset += isValid ? instruction.Form.Length : 1;
                if (!isValid)
                    continue;

                var form = instruction.Form;
                var operand = instruction.First;
                if (
                    form.Operation == Operation.Call
                    && operand.Kind == OperandKind.Label
                    && offset + operand.Value is > 0 and var target
                    && target < bytes.Length
                    && _called.Add(target)
                    && FollowsReturn(bytes, target)
                )
                {
                    Routines.Add(target);
                }

                if (
                    form.Operation == Operation.Move
                    && operand.Kind == OperandKind.Immediate
                    && Pointers.Count < SampledPointers
                    && (operand.Value & MemoryMap.AddressMask) is > ushort.MaxValue and var pointer
                    && form.Operands[0].Field!.Bits == 24
                )
                {
                    Pointers.Add(pointer);
                }
            }
        }

        /// <summary>The targets of calls that lie just after a return.</summary>
        public HashSet<int> Routines { get; } = [];

        public HashSet<int> Pointers { get; } = [];

        /// <summary>By chance one call in 256 would land well. Fonts and tables decode to many that do not.</summary>
        public bool IsConvincing => Routines.Count >= LeastEvidence && Routines.Count * 10 >= _called.Count;
    }
}
