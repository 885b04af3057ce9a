namespace Mn102.Debugging.Code;

/// <summary>
/// Tells where the lines of a text are after an edit. The lines that both versions share are found by Myers' algorithm
/// ("An O(ND) Difference Algorithm and Its Variations", 1986), and any other line is placed among its neighbours.
/// Lines are counted from 0 here, and spacing does not count.
/// </summary>
internal sealed class LineDiff
{
    /// <summary>
    /// The search's memory grows with the square of this. With more edits, only unique lines are followed.
    /// </summary>
    private const int MaxEdits = 2000;

    private const int Unmatched = -1;

    private readonly string[] _old;
    private readonly string[] _new;

    /// <summary>For each old line, its number in the new text.</summary>
    private readonly int[] _matches;

    public LineDiff(string[] oldLines, string[] newLines)
    {
        _old = Array.ConvertAll(oldLines, WithoutSpacing);
        _new = Array.ConvertAll(newLines, WithoutSpacing);
        _matches = new int[_old.Length];
        Array.Fill(_matches, Unmatched);
        MatchSharedLines();
    }

    /// <summary>
    /// The new number of a line. A changed line goes to the line most like it, and a deleted one to the next.
    /// </summary>
    public int Follow(int line)
    {
        if (line < 0 || line >= _old.Length)
            return line;
        if (_matches[line] != Unmatched)
            return _matches[line];

        // It may have been cut and pasted.
        var copies = Enumerable.Range(0, _new.Length).Where(index => _new[index] == _old[line]);
        if (copies.Except(_matches).ToList() is [var only])
            return only;

        var above = Array.FindLastIndex(_matches, line, match => match != Unmatched);
        var below = Array.FindIndex(_matches, line, match => match != Unmatched);
        var start = above < 0 ? 0 : _matches[above] + 1;
        var end = below < 0 ? _new.Length : _matches[below];
        var expected = start + (line - above - 1);
        return Enumerable
            .Range(start, end - start)
            .OrderByDescending(index => Likeness(_old[line], _new[index]))
            .ThenBy(index => Math.Abs(index - expected))
            .FirstOrDefault(end);
    }

    private static string WithoutSpacing(string line) =>
        string.Concat(line.Where(letter => !char.IsWhiteSpace(letter)));

    /// <summary>How many letters two lines share at their starts and at their ends.</summary>
    private static int Likeness(string a, string b) =>
        a.AsSpan().CommonPrefixLength(b)
        + a.Reverse().Zip(b.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();

    /// <summary>
    /// Tries scripts of 0, 1, 2 ... edits, where an edit deletes or inserts one line, until one turns the old text into
    /// the new. <c>rows[edits][deletions]</c> is the furthest old line that such a script reaches.
    /// </summary>
    private void MatchSharedLines()
    {
        List<int[]> rows = [];
        for (var edits = 0; edits <= MaxEdits; edits++)
        {
            rows.Add(new int[edits + 1]);
            for (var deletions = 0; deletions <= edits; deletions++)
            {
                var shift = edits - (2 * deletions);
                var line = LastEdit(rows, edits, deletions).Line;
                while (line < _old.Length && line + shift < _new.Length && _old[line] == _new[line + shift])
                    line++;
                rows[edits][deletions] = line;
                if (line < _old.Length || line + shift < _new.Length)
                    continue;
                RecordMatches(rows, deletions);
                return;
            }
        }
    }

    /// <summary>
    /// Chooses the last edit of a script: an insertion or a deletion, whichever gets further. Gives the old line that
    /// it arrives at, and the number of deletions before it.
    /// </summary>
    private static (int Line, int Deletions) LastEdit(List<int[]> rows, int edits, int deletions)
    {
        if (edits == 0)
            return (0, 0);
        var byInsertion = deletions < edits ? rows[edits - 1][deletions] : -1;
        var byDeletion = deletions > 0 ? rows[edits - 1][deletions - 1] + 1 : -1;
        return byInsertion >= byDeletion ? (byInsertion, deletions) : (byDeletion, deletions - 1);
    }

    private void RecordMatches(List<int[]> rows, int deletions)
    {
        for (var edits = rows.Count - 1; edits >= 0; edits--)
        {
            var edit = LastEdit(rows, edits, deletions);
            var shift = edits - (2 * deletions);
            for (var line = edit.Line; line < rows[edits][deletions]; line++)
                _matches[line] = line + shift;
            deletions = edit.Deletions;
        }
    }
}
