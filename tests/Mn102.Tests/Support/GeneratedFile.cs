namespace Mn102.Tests.Support;

/// <summary>A file of the repository that is written from the source, in whole or in part.</summary>
internal static class GeneratedFile
{
    public static void AssertCurrent(string path, string expected)
    {
        if (Environment.GetEnvironmentVariable("MN102_UPDATE_DOCS") is not null)
            File.WriteAllText(path, expected);

        var name = Path.GetRelativePath(Repository.Root, path);
        Assert.True(
            File.ReadAllText(path) == expected,
            $"{name} is out of date. To rewrite it, run this test with MN102_UPDATE_DOCS=1."
        );
    }
}
