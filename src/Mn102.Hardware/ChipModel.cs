namespace Mn102.Hardware;

/// <summary>A part number, or the bare CPU.</summary>
public sealed class ChipModel
{
    private ChipModel(string name, int ports, bool hasFlash)
    {
        Name = name;
        Ports = ports;
        HasFlash = hasFlash;
    }

    /// <summary>Mask ROM, 84-pin QFP.</summary>
    public static ChipModel Mn102H75K { get; } = new("mn102h75k", ports: 9, hasFlash: false);

    /// <summary>Flash, 84-pin QFP.</summary>
    public static ChipModel Mn102HF75K { get; } = new("mn102hf75k", ports: 9, hasFlash: true);

    /// <summary>Mask ROM, 64-pin SDIP: ports 7 and 8 have no pins.</summary>
    public static ChipModel Mn102H85K { get; } = new("mn102h85k", ports: 7, hasFlash: false);

    /// <summary>Flash, 64-pin SDIP: ports 7 and 8 have no pins.</summary>
    public static ChipModel Mn102HF85K { get; } = new("mn102hf85k", ports: 7, hasFlash: true);

    /// <summary>The CPU alone on 16 MB of RAM.</summary>
    public static ChipModel Core { get; } = new("core", ports: 0, hasFlash: false);

    /// <summary>Every model, the default first.</summary>
    public static IReadOnlyList<ChipModel> All { get; } = [Mn102H75K, Mn102HF75K, Mn102H85K, Mn102HF85K, Core];

    /// <summary>The lower-case name that <c>--chip</c> takes.</summary>
    public string Name { get; }

    /// <summary>How many ports, counted from port 0, reach the package's pins.</summary>
    internal int Ports { get; }

    internal bool HasFlash { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
