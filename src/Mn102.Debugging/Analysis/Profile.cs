using System.Globalization;
using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Analysis;

/// <summary>The cycles spent at one place in the tree of calls.</summary>
internal sealed class CallNode(string name)
{
    private readonly Dictionary<string, CallNode> _children = [];

    public string Name => name;

    public long Cycles { get; set; }

    public long Calls { get; set; }

    public IEnumerable<CallNode> Children => _children.Values.OrderBy(child => child.Name, StringComparer.Ordinal);

    public CallNode Child(string child) =>
        _children.TryGetValue(child, out var known) ? known : _children[child] = new CallNode(child);
}

/// <summary>
/// Gives the cycles of one run to the functions that spent them. A function is whatever was called, named by its label.
/// </summary>
internal sealed class Profiler(CallNode root, ProgramMap map, int startAddress)
{
    /// <summary>
    /// Calls deeper than this count for the one at this depth, which bounds the tree under recursion.
    /// </summary>
    private const int MaxDepth = 128;

    /// <summary>
    /// The frames of the call stack as last seen, outermost first, each with the node that its calls hang from.
    /// </summary>
    private readonly List<(Frame Frame, CallNode Node)> _stack = [];
    private CallNode? _outermost;
    private (Frame? Frame, Symbol? Function, CallNode? Node) _last;

    public void Add(in CpuStep step)
    {
        var isEntry = step.Operation is null;
        NodeOf(isEntry ? step.To : step.From).Cycles += step.Cycles;
        if (isEntry || step.Operation == Hardware.Instructions.Operation.Call)
            NodeOf(step.To.Frame).Calls++;
    }

    private string NameOf(int address) => map.Near(address) ?? $"0x{address:X6}";

    /// <summary>
    /// A compiled function that is jumped to, not called, shows as a child of the one that was called.
    /// </summary>
    private CallNode NodeOf(Position position)
    {
        var function = map.FunctionAt(position.Pc);
        if (
            _last.Node is not null
            && ReferenceEquals(_last.Frame, position.Frame)
            && ReferenceEquals(_last.Function, function)
        )
        {
            return _last.Node;
        }
        var node = Within(NodeOf(position.Frame), function);
        _last = (position.Frame, function, node);
        return node;
    }

    private static CallNode Within(CallNode node, Symbol? function) =>
        function is null || function.Name == node.Name ? node : node.Child(function.Name);

    private CallNode NodeOf(Frame? frame)
    {
        while (frame?.Depth > MaxDepth)
            frame = frame.Outer;
        if (frame is null)
            return _outermost ??= root.Child(NameOf(startAddress));
        if (_stack.Count >= frame.Depth && ReferenceEquals(_stack[frame.Depth - 1].Frame, frame))
            return _stack[frame.Depth - 1].Node;

        // An interrupt has nothing to do with the code that it came upon, so it starts a tree of its own.
        var caller = NodeOf(frame.Outer);
        var node = frame.Interrupt is { } group
            ? root.Child($"[{group} interrupt]")
            : Within(caller, map.FunctionAt(frame.Site)).Child(NameOf(frame.Entry));
        _stack.RemoveRange(frame.Depth - 1, _stack.Count - frame.Depth + 1);
        _stack.Add((frame, node));
        return node;
    }
}

/// <summary>A tree of calls over any number of runs, as a table or as folded stacks.</summary>
internal sealed class Profile
{
    public const string Idle = "[asleep or stalled]";

    public CallNode Root { get; } = new("");

    public void Add(CallNode run) => Merge(run, Root);

    /// <summary>A line for each stack, as flamegraph.pl and speedscope read them.</summary>
    public string ToFolded() =>
        string.Concat(
            from each in Stacks(Root, [])
            where each.Node.Cycles > 0
            select $"{string.Join(';', each.Path.Select(name => name.Replace(';', ':').ReplaceLineEndings(" ")))} {each.Node.Cycles}\n"
        );

    public string ToTable()
    {
        Dictionary<string, (long Self, long Total, long Calls)> functions = [];
        foreach (var (path, node) in Stacks(Root, []))
        {
            foreach (var name in path.Distinct())
            {
                var (self, total, calls) = functions.GetValueOrDefault(name);
                functions[name] =
                    name == node.Name
                        ? (self + node.Cycles, total + node.Cycles, calls + node.Calls)
                        : (self, total + node.Cycles, calls);
            }
        }

        var all = Math.Max(1, functions.Values.Sum(function => function.Self));
        return $"{"self", 14} {"%", 6} {"with callees", 14} {"calls", 10}  function\n"
            + string.Concat(
                from each in functions
                orderby each.Value.Self descending, each.Key
                select string.Create(
                    CultureInfo.InvariantCulture,
                    $"{each.Value.Self, 14} {100.0 * each.Value.Self / all, 6:0.00} {each.Value.Total, 14} {each.Value.Calls, 10}  "
                        + $"{each.Key.ReplaceLineEndings(" ")}\n"
                )
            );
    }

    private static void Merge(CallNode from, CallNode into)
    {
        into.Cycles = into.Cycles + from.Cycles;
        into.Calls = into.Calls + from.Calls;
        foreach (var child in from.Children)
            Merge(child, into.Child(child.Name));
    }

    private static List<(string[] Path, CallNode Node)> Stacks(CallNode node, string[] path) =>
        [
            .. node.Children.SelectMany(child =>
                Stacks(child, [.. path, child.Name]).Prepend(([.. path, child.Name], child))
            ),
        ];
}
