using Mn102.Images.Contents;

namespace Mn102.Images.HexRecords;

/// <summary>What a file of Intel HEX or S-records holds.</summary>
/// <param name="Segments">In address order, without overlaps.</param>
/// <param name="Entry">The start address, if the file names one.</param>
/// <param name="Warning">What may be missing from the file; null if nothing is.</param>
internal sealed record RecordFile(List<Segment> Segments, int? Entry, string? Warning);
