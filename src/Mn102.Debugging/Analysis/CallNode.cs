namespace Mn102.Debugging.Analysis;

/// <summary>A node of the tree of calls: one function, reached by one path of callers.</summary>
internal sealed class CallNode(string name)
{
    private readonly Dictionary<string, CallNode> _children = [];

    public string Name => name;

    public long Cycles { get; set; }

    public long Calls { get; set; }

    public IEnumerable<CallNode> Children => _children.Values.OrderBy(child => child.Name, StringComparer.Ordinal);

    public CallNode Child(string childName)
    {
        if (!_children.TryGetValue(childName, out var child))
        {
            child = new CallNode(childName);
            _children[childName] = child;
        }

        return child;
    }
}
