using Mn102.Toolchain.Objects;

namespace Mn102.Toolchain.Reports;

/// <summary>How full each memory is, where each file's sections lie, and every label by address.</summary>
internal static class MapFile
{
    public static string Write(Build build) => string.Concat(Lines(build).Select(line => line.TrimEnd() + "\n"));

    private static IEnumerable<string> Lines(Build build)
    {
        yield return $"{"Memory", -20} Start   {"Size", 8} {"Used", 8} {"Free", 8}";
        foreach (var use in build.Layout.Regions)
        {
            var free = use.Length - use.Used;
            yield return $"{use.Region.Name, -20} {use.Start:X6}  {use.Length, 8} {use.Used, 8} {free, 8}";
        }

        yield return "";
        yield return $"{"Section", -20} Address {"Size", 8}  Loaded at, or file";
        var outputs = build.Layout.Outputs.Where(output => output.Size > 0 && output.Kind != SectionKind.Unallocated);
        foreach (var output in outputs.OrderBy(output => output.Address))
        {
            var load = output.IsLoaded ? $"{output.LoadAddress:X6}" : "not loaded";
            yield return $"{output.Name, -20} {output.Address:X6}  {output.Size, 8}  {load}";
            foreach (var input in output.Inputs.Where(input => input.Size > 0))
                yield return $"  {input.Name, -18} {input.Address:X6}  {input.Size, 8}  {input.ObjectFile.Name}";
        }

        yield return "";
        yield return "Address Scope   Symbol";
        var listed = build.Image.Symbols.Where(symbol => symbol.IsLandmark || symbol.IsGlobal);
        foreach (var symbol in listed.Concat(build.Image.WideConstants).OrderBy(symbol => (uint)symbol.Address))
            yield return $"{symbol.Address:X6}  {(symbol.IsGlobal ? "global" : "private"), -7} {symbol.Name}";
    }
}
