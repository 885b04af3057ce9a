namespace Mn102.Toolchain.LinkerScripts;

/// <summary>
/// The shell's patterns, as scripts use them for files and sections: <c>*</c>, <c>?</c> and <c>[a-z]</c>.
/// </summary>
internal static class Wildcard
{
    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        // After a mismatch it is enough to let the latest star take one more letter.
        var afterStar = -1;
        var starEnd = 0;
        var next = 0;
        var index = 0;
        while (index < name.Length)
        {
            if (pattern[next..] is ['*', ..])
            {
                next++;
                afterStar = next;
                starEnd = index;
            }
            else if (MatchLetter(pattern[next..], name[index]) is > 0 and var length)
            {
                next += length;
                index++;
            }
            else if (afterStar >= 0)
            {
                starEnd++;
                index = starEnd;
                next = afterStar;
            }
            else
            {
                return false;
            }
        }

        return !pattern[next..].ContainsAnyExcept('*');
    }

    /// <summary>How much of the pattern's start stands for the letter; 0 if it does not match.</summary>
    private static int MatchLetter(ReadOnlySpan<char> pattern, char letter)
    {
        if (pattern is ['\\', var escaped, ..])
            return escaped == letter ? 2 : 0;
        var close = pattern is ['[', ..] ? pattern.IndexOf(']') : -1;
        if (close < 0)
            return pattern is [var only, ..] && (only == '?' || only == letter) ? 1 : 0;

        var isNegated = pattern[1] is '!' or '^';
        var members = pattern[(isNegated ? 2 : 1)..close];
        var isMember = false;
        while (members.Length > 0)
        {
            var width = members is [_, '-', _, ..] ? 3 : 1;
            isMember |= letter >= members[0] && letter <= members[width - 1];
            members = members[width..];
        }

        return isMember != isNegated ? close + 1 : 0;
    }
}
