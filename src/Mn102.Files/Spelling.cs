namespace Mn102.Files;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>The end of an error message: "; did you mean 'x'?", or nothing when no name is close.</summary>
    public static string Hint(string typed, IEnumerable<string> names)
    {
        string? best = null;
        // A name is close if at most about a third of the letters differ, and at most three. The limit is one more.
        var limit = Math.Min(3, (typed.Length + 1) / 3) + 1;
        foreach (var name in names)
        {
            if (Math.Abs(name.Length - typed.Length) >= limit)
                continue;
            var distance = Distance(typed.ToUpperInvariant(), name.ToUpperInvariant());
            if (distance < limit)
            {
                best = name;
                limit = distance;
            }
        }

        return best is null ? "" : $"; did you mean '{best}'?";
    }

    /// <summary>Like <see cref="Hint"/>, but when no name is close it lists them, if they are few enough.</summary>
    public static string HintOrList(string typed, IEnumerable<string> names)
    {
        const int MostListed = 40;
        List<string> all = [.. names];
        var hint = Hint(typed, all);
        if (hint.Length > 0)
            return hint;
        return all.Count is > 0 and <= MostListed ? $"; there are: {string.Join(", ", all)}" : "";
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours, one point each.</summary>
    private static int Distance(string a, string b)
    {
        // Cell j of row i is the distance between the first i letters of a and the first j of b. Three rows are kept.
        var older = new int[b.Length + 1];
        var previous = Enumerable.Range(0, b.Length + 1).ToArray();
        var row = new int[b.Length + 1];
        for (var i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var byInsertionOrDeletion = Math.Min(previous[j], row[j - 1]) + 1;
                var byReplacement = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                row[j] = Math.Min(byInsertionOrDeletion, byReplacement);
                var isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }

            var spare = older;
            older = previous;
            previous = row;
            row = spare;
        }

        return previous[b.Length];
    }
}
