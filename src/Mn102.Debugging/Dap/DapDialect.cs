namespace Mn102.Debugging.Dap;

/// <summary>
/// What a client says of itself in "initialize": how it counts lines and columns, how it writes paths, and which events
/// it takes.
/// </summary>
internal sealed record DapDialect(int FirstLine = 1, int FirstColumn = 1, bool UsesUris = false)
{
    public bool TakesInvalidatedEvents { get; init; }

    public bool TakesMemoryEvents { get; init; }

    public static DapDialect Of(JsonFields initialize) =>
        new()
        {
            FirstLine = initialize.Flag("linesStartAt1") == false ? 0 : 1,
            FirstColumn = initialize.Flag("columnsStartAt1") == false ? 0 : 1,
            UsesUris = initialize.Text("pathFormat") == "uri",
            TakesInvalidatedEvents = initialize.Flag("supportsInvalidatedEvent") ?? false,
            TakesMemoryEvents = initialize.Flag("supportsMemoryEvent") ?? false,
        };

    /// <summary>A URI is understood whatever the client has said it would send.</summary>
    public static string PathFrom(string path) => FileUris.ToPath(path, OperatingSystem.IsWindows()) ?? path;

    public string PathFor(string fullPath) =>
        UsesUris ? FileUris.FromPath(fullPath, OperatingSystem.IsWindows()) : fullPath;
}
