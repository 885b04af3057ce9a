namespace Mn102.Toolchain.Patterns;

/// <summary>One character of a font, before it is fitted to the chip's cell.</summary>
/// <param name="Name">For errors.</param>
/// <param name="Advance">The width that it is meant to take.</param>
/// <param name="Dots">
/// Those that are set, counted rightwards and downwards from a point that the whole font shares.
/// </param>
internal sealed record Glyph(string Name, int Advance, IReadOnlyList<(int X, int Y)> Dots);

/// <summary>Glyphs by their number in the file, and the lines that the font claims for them.</summary>
internal sealed record BitmapFont(string File, int Top, int Height, IReadOnlyDictionary<int, Glyph> Glyphs);
