using System.Buffers.Binary;

namespace Mn102.Toolchain.Patterns;

/// <summary>
/// How one character or tile lies in ROM (manual p.172-177): a word for each line and plane, bit 15 leftmost.
/// </summary>
/// <param name="Planes">Bits in a dot.</param>
/// <param name="Height">Lines.</param>
/// <param name="IsText">Whether it is for the text layer.</param>
internal sealed record PatternFormat(int Planes, int Height, bool IsText = false)
{
    public const int Width = 16;

    public static PatternFormat Text { get; } = new(Planes: 1, Height: 18, IsText: true);

    public int Colors => 1 << Planes;

    public int Bytes => 2 * Planes * Height;

    public int MaxCodes => IsText ? 1024 : 512;

    public string Noun => IsText ? "character" : "tile";

    /// <summary>A pattern is a colour index for each dot, line by line.</summary>
    public byte[] Blank() => new byte[Width * Height];

    public static int Word(byte[] dots, int line, int plane)
    {
        var word = 0;
        foreach (var dot in dots.AsSpan(line * Width, Width))
            word = (word << 1) | ((dot >> plane) & 1);
        return word;
    }

    public void Encode(byte[] dots, Span<byte> bytes)
    {
        for (var i = 0; i < Height * Planes; i++)
            BinaryPrimitives.WriteUInt16LittleEndian(bytes[(2 * i)..], (ushort)Word(dots, i / Planes, i % Planes));
    }

    public byte[] Decode(ReadOnlySpan<byte> bytes)
    {
        var dots = Blank();
        for (var i = 0; i < Height * Planes; i++)
        {
            var word = BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * i)..]);
            var (line, plane) = Math.DivRem(i, Planes);
            for (var x = 0; x < Width; x++)
                dots[(line * Width) + x] |= (byte)(((word >> (Width - 1 - x)) & 1) << plane);
        }

        return dots;
    }
}
