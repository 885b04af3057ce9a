namespace Mn102.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Data(params string[] parts) => Path.Combine([Root, "tests", "data", .. parts]);

    /// <summary>A file of the fact sheets, which are not part of a clone. Where they are required, their absence is a failure.</summary>
    public static string FactSheet(params string[] parts)
    {
        var path = Path.Combine([Root, "..", "shared", "spec", .. parts]);
        var isRequired = Environment.GetEnvironmentVariable("MN102_REQUIRE_FACT_SHEETS") is not null;
        Assert.SkipWhen(!isRequired && !Path.Exists(path), "The fact sheets (../shared/spec) are not beside this checkout.");
        return path;
    }

    public static IEnumerable<string[]> TableRows(string path) => File.ReadLines(path).Skip(1).Select(line => line.Split('\t'));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Mn102.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
