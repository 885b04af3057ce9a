// Builds mn102 for people who have no .NET: an archive for each platform, in artifacts/.
// Usage: dotnet run --project tools/Archives [PLATFORM...]

using System.Diagnostics;
using System.Reflection;
using Mn102.Archives;

string[] usualPlatforms = ["win-x64", "osx-arm64", "linux-x64", "linux-arm64"];
string[] documents = ["README.md", "LICENSE", "NOTICE.md", "docs", "schemas"];

var assembly = Assembly.GetExecutingAssembly();
var version = assembly.GetName().Version!.ToString(fieldCount: 3);
var repository = assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single().Value!;
var artifacts = Directory.CreateDirectory(Path.Combine(repository, "artifacts")).FullName;

foreach (var platform in args.Length > 0 ? args : usualPlatforms)
{
    var work = Directory.CreateTempSubdirectory("mn102-");
    try
    {
        var published = Path.Combine(work.FullName, "published");
        if (!Publish(platform, published, Path.Combine(work.FullName, "build")))
        {
            Console.Error.WriteLine($"The build for {platform} failed.");
            return 1;
        }

        var archive = new Archive($"mn102-{version}-{platform}");
        archive.Add(published, name: "");
        foreach (var document in documents)
            archive.Add(Path.Combine(repository, document), document);

        var isWindows = platform.StartsWith("win-", StringComparison.Ordinal);
        Console.WriteLine(isWindows ? archive.WriteZip(artifacts) : archive.WriteTar(artifacts, executable: "mn102"));
    }
    finally
    {
        work.Delete(recursive: true);
    }
}

return 0;

// The intermediate files have a folder of their own, so that the clone's bin and obj stay those of this machine.
bool Publish(string platform, string output, string intermediate)
{
    using var dotnet = Process.Start(
        "dotnet",
        [
            "publish",
            Path.Combine(repository, "src", "Mn102.Cli"),
            "--configuration",
            "Release",
            "--runtime",
            platform,
            "--output",
            output,
            "--artifacts-path",
            intermediate,
            "--verbosity",
            "quiet",
            "--nologo",
            "-p:SelfContained=true",
            $"-p:RuntimeIdentifiers={platform}",
            "-p:PublishDocumentationFile=false",
            "-p:PublishReferencesDocumentationFiles=false",
            "-p:DebugType=none",
            "-p:RunAnalyzers=false",
        ]
    );
    dotnet.WaitForExit();
    return dotnet.ExitCode == 0;
}
