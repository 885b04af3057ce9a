namespace Mn102.Scenarios.Context;

/// <summary>
/// What has come over a wire, and has not yet been matched by an expectation. A word is one character from a serial
/// port, or one item of I2C traffic, such as "S" or "A0".
/// </summary>
internal sealed class Transcript(Action onGrowth)
{
    public const string Anything = "??";

    /// <summary>Past this, the older half is forgotten.</summary>
    public const int MaxWords = 1 << 20;

    private readonly List<string> _words = [];
    private string[]? _sought;

    /// <summary>
    /// The words before this index are known not to start a match, so a repeated search passes them over.
    /// </summary>
    private int _searched;

    public IEnumerable<string> Last(int count) => _words.TakeLast(count);

    public int Count => _words.Count;

    public void Add(string word)
    {
        if (_words.Count == MaxWords)
            Forget(MaxWords / 2);
        _words.Add(string.Intern(word));
        onGrowth();
    }

    /// <summary>Looks for these words in a row. If they are there, drops them and everything before them.</summary>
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
