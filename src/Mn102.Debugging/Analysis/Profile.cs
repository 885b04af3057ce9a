using System.Globalization;

namespace Mn102.Debugging.Analysis;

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
            select $"{string.Join(';', each.Path.Select(FoldedName))} {each.Node.Cycles}\n"
        );

    public string ToTable()
    {
        var functions = TotalsByFunction();
        var allCycles = Math.Max(1, functions.Values.Sum(totals => totals.Self));
        var rows = functions
            .OrderByDescending(each => each.Value.Self)
            .ThenBy(each => each.Key)
            .Select(each => Row(each.Key, each.Value, allCycles));
        return $"{"self", 14} {"%", 6} {"with callees", 14} {"calls", 10}  function\n" + string.Concat(rows);
    }

    private static string FoldedName(string name) => name.Replace(';', ':').ReplaceLineEndings(" ");

    private static string Row(string function, Totals totals, long allCycles)
    {
        var percent = 100.0 * totals.Self / allCycles;
        var name = function.ReplaceLineEndings(" ");
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{totals.Self, 14} {percent, 6:0.00} {totals.WithCallees, 14} {totals.Calls, 10}  {name}\n"
        );
    }

    private static void Merge(CallNode from, CallNode into)
    {
        into.Cycles += from.Cycles;
        into.Calls += from.Calls;
        foreach (var child in from.Children)
            Merge(child, into.Child(child.Name));
    }

    /// <summary>Every node below this one, each with the names that lead to it.</summary>
    private static IEnumerable<(string[] Path, CallNode Node)> Stacks(CallNode node, string[] path)
    {
        foreach (var child in node.Children)
        {
            string[] childPath = [.. path, child.Name];
            yield return (childPath, child);
            foreach (var below in Stacks(child, childPath))
                yield return below;
        }
    }

    private Dictionary<string, Totals> TotalsByFunction()
    {
        Dictionary<string, Totals> functions = [];
        foreach (var (path, node) in Stacks(Root, []))
        {
            // A recursive function is on the path several times, but its cycles count once.
            foreach (var name in path.Distinct())
            {
                functions.TryAdd(name, new Totals());
                functions[name].WithCallees += node.Cycles;
            }

            functions[node.Name].Self += node.Cycles;
            functions[node.Name].Calls += node.Calls;
        }

        return functions;
    }

    private sealed class Totals
    {
        public long Self { get; set; }

        public long WithCallees { get; set; }

        public long Calls { get; set; }
    }
}
