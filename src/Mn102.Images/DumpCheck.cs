using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Images.Contents;

namespace Mn102.Images;

/// <summary>
/// Looks for what goes wrong when a chip is read out. Nearly any bytes decode, so that proves nothing; but in real code
/// a call lands just after a return, and a pointer on a routine or a string.
/// <para>
/// The starts of routines and strings are called landmarks here. A dump looks byte-swapped if its calls land on them
/// only after swapping. It looks based elsewhere if its pointers land on them far more often at some other base
/// address.
/// </para>
/// </summary>
internal static class DumpCheck
{
    private const int SmallestDump = 256;
    private const int SampledBytes = 512 << 10;
    private const int SampledPointers = 256;
    private const int SampledLandmarks = 8192;

    /// <summary>The fewest calls or pointers that must agree before anything is concluded from them.</summary>
    private const int LeastEvidence = 4;

    /// <summary>How many times better another reading must be than the given one.</summary>
    private const int Margin = 3;

    private const int BaseAlignment = 16;
    private const int ShortestString = 4;
    private const int LongestPadding = 3;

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
        if (!code.IsConvincing && IsBetterSwapped(bytes, code))
        {
            return "it looks byte-swapped: it makes sense as code only with the bytes of each pair exchanged, "
                + "as by 'dd conv=swab'";
        }

        if (LikelyBase(bytes, code, dump.Address) is not { } likely)
            return null;
        var remedy = takesBase ? $"try --base 0x{likely:X}" : "write the file again with those addresses";
        return $"it looks based elsewhere: its pointers fit 0x{likely:X}, not 0x{dump.Address:X}; {remedy}";
    }

    private static bool IsBetterSwapped(byte[] bytes, Survey code)
    {
        var swapped = new Survey(Swapped(bytes));
        return swapped.IsConvincing && swapped.Routines.Count > Margin * code.Routines.Count;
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

        var best = given;
        var mostVotes = 0;
        var secondVotes = 0;
        foreach (var (candidate, count) in votes)
        {
            if (count > mostVotes)
            {
                secondVotes = mostVotes;
                mostVotes = count;
                best = candidate;
            }
            else
            {
                secondVotes = Math.Max(secondVotes, count);
            }
        }

        // Over the runner-up, half the margin is enough.
        var isClear =
            mostVotes >= LeastEvidence
            && 2 * mostVotes > Margin * secondVotes
            && mostVotes > Margin * votes.GetValueOrDefault(given);
        return isClear && best + bytes.Length <= MemoryMap.Everything.End ? best : null;
    }

    private static List<int> Landmarks(byte[] bytes)
    {
        List<int> offsets = [];
        var letters = 0;
        for (var offset = 1; offset < bytes.Length && offsets.Count < SampledLandmarks; offset++)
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
            var offset = 0;
            while (offset < bytes.Length)
            {
                if (!InstructionDecoder.TryDecode(bytes.AsSpan(offset), out var instruction))
                {
                    offset++;
                    continue;
                }

                var (form, operand, _) = instruction;
                offset += form.Length;
                if (form.Operation == Operation.Call && operand.Kind == OperandKind.Label)
                    NoteCall(bytes, target: offset + operand.Value);
                var isWideMove = form.Operation == Operation.Move && form.Operands[0].Field is { Bits: 24 };
                if (isWideMove && operand.Kind == OperandKind.Immediate)
                    NotePointer(operand.Value & MemoryMap.AddressMask);
            }
        }

        /// <summary>The targets of calls that lie just after a return.</summary>
        public HashSet<int> Routines { get; } = [];

        public HashSet<int> Pointers { get; } = [];

        /// <summary>By chance one call in 256 would land well. Fonts and tables decode to many that do not.</summary>
        public bool IsConvincing => Routines.Count >= LeastEvidence && Routines.Count * 10 >= _called.Count;

        private void NoteCall(byte[] bytes, int target)
        {
            if (target <= 0 || target >= bytes.Length)
                return;
            var isNew = _called.Add(target);
            if (isNew && FollowsReturn(bytes, target))
                Routines.Add(target);
        }

        private void NotePointer(int value)
        {
            if (value > ushort.MaxValue && Pointers.Count < SampledPointers)
                Pointers.Add(value);
        }
    }
}
