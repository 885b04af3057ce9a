namespace Mn102.Scenarios.Context;

/// <summary>What has come over a wire and no expectation has used up yet.</summary>
internal sealed class Transcript(Action grew)
{
    public const string Anything = "??";

    /// <summary>Past this, the older half is forgotten.</summary>
    public const int MaxWords = 1 << 20;

    private readonly List<string> _words = [];
    private string[]? _sought;
    private int _searched;

    public IEnumerable<string> Last(int count) => _words.TakeLast(count);

    public int Count => _words.Count;

    public void Add(string word)
    {
        if (_words.Count == MaxWords)
            Forget(MaxWords / 2);
        _words.Add(string.Intern(word));
        grew();
    }

    /// <summary>If the words are there in a row, uses up everything to their end.</summary>
    public bool Take(string[] sought)
    {
        if (sought != _sought)
        {
            _sought = sought;
            _searched = 0;
        }
        for (; _searched + sought.Length <= _words.Count; _searched++)
        {
            var matched = 0;
            while (matched < sought.Length && Matches(sought[matched], _words[_searched + matched]))
                matched++;
            if (matched < sought.Length)
                continue;
            Forget(_searched + matched);
            return true;
        }

        return false;
    }

    private static bool Matches(string sought, string word) =>
        sought == word || (sought == Anything && word.All(char.IsAsciiHexDigit));

    private void Forget(int count)
    {
        _words.RemoveRange(0, count);
        _searched = 0;
    }
}
