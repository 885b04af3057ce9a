using Mn102.Hardware;

namespace Mn102.Images.Contents;

/// <summary>The source line that produced the bytes in a range.</summary>
internal readonly record struct SourceLine(AddressRange Range, string File, int Line);
