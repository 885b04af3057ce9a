namespace Mn102.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Data(params string[] parts) => Path.Combine([Root, "tests", "data", .. parts]);

    /// <summary>A small file of a kind that other tools write.</summary>
    public static string Fault(string name) => Data("faults", name);

    /// <summary>Set in CI, where a test that lacks an outside program or file must fail and not be skipped.</summary>
    public static bool RequiresOutsideInputs =>
        Environment.GetEnvironmentVariable("MN102_REQUIRE_OUTSIDE_INPUTS") is not null;

    /// <summary>A file of the fact sheets, which are not part of a clone.</summary>
    public static string FactSheet(params string[] parts) => Shared("spec", parts);

    /// <summary>A file that other people made, which is not part of a clone.</summary>
    public static string Sample(params string[] parts) => Shared("samples", parts);

    public static IEnumerable<string[]> TableRows(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split('\t'));

    private static string Shared(string folder, string[] parts)
    {
        var path = Path.Combine([Root, "..", "shared", folder, .. parts]);
        Assert.SkipWhen(
            !RequiresOutsideInputs && !Path.Exists(path),
            $"../shared/{folder} is not beside this checkout."
        );
        return path;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Mn102.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
