namespace Mn102.Debugging.Dap;

/// <summary>How a client counts lines and columns and writes paths, as its first request says.</summary>
internal sealed record DapDialect(int FirstLine = 1, int FirstColumn = 1, bool UsesUris = false)
{
    public static DapDialect Of(JsonFields initialize) => new(
        initialize.Flag("linesStartAt1") == false ? 0 : 1,
        initialize.Flag("columnsStartAt1") == false ? 0 : 1,
        initialize.Text("pathFormat") == "uri");

    public string PathFor(string fullPath) => UsesUris ? new Uri(fullPath).AbsoluteUri : fullPath;

    public string PathFrom(string path) =>
        UsesUris && Uri.TryCreate(path, UriKind.Absolute, out var uri) && uri.IsFile ? uri.LocalPath : path;
}
