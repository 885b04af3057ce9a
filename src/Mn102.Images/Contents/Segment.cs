using Mn102.Hardware;

namespace Mn102.Images.Contents;

/// <summary>Bytes to be placed at an address.</summary>
internal sealed record Segment(int Address, byte[] Bytes)
{
    public AddressRange Range => new(Address, Address + Bytes.Length);
}

/// <summary>A part of a linked program, which has no bytes if it only reserves room.</summary>
internal sealed record ImageSection(
    string Name,
    AddressRange Range,
    int LoadAddress,
    byte[]? Bytes,
    bool IsCode,
    bool IsWritable
);
