namespace Mn102.Images.Contents;

/// <summary>With ELF's numbers.</summary>
internal enum SymbolKind
{
    None,
    Object,
    Function,
}

/// <summary>A named address. A constant is a plain number that may or may not be one.</summary>
internal sealed record Symbol(string Name, int Address, bool IsGlobal, bool IsConstant)
{
    public SymbolKind Kind { get; init; }

    public int Size { get; init; }

    /// <summary>
    /// Whether it is fit to tell a user where an address is. Names that start with .L are the compiler's own.
    /// </summary>
    public bool IsLandmark => !IsConstant && Name is not ['.', 'L', ..];
}
