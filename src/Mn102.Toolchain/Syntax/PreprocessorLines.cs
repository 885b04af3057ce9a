using System.Text.RegularExpressions;

namespace Mn102.Toolchain.Syntax;

/// <summary>
/// Tells directives of the C preprocessor from comments, in the lines of one file that start with '#'.
/// <para>
/// Both may start with "if", "define" or "error", so the rest of the line must be what that directive takes, and not
/// prose. A blank after the '#' is usual in a comment and rare in a directive, so such a line needs more evidence: a
/// name in capitals, or a conditional around it.
/// </para>
/// </summary>
internal sealed partial class PreprocessorLines(string fileText)
{
    private readonly Lazy<bool> _hasEndif = new(() => Endif().IsMatch(fileText));
    private int _openConditionals;

    /// <summary>The name of the directive; null for a comment. Ask about the lines in their order.</summary>
    public string? DirectiveOf(string line)
    {
        if (Keyword().Match(line) is not { Success: true } match)
            return null;
        var keyword = match.Groups["keyword"].Value;
        var rest = Comment().Replace(line[match.Length..], " ").Trim();
        var isLikely = match.Groups["gap"].Length == 0 || _openConditionals > 0;
        if (!IsDirective(keyword, rest, isLikely))
            return null;

        if (keyword is "if" or "ifdef" or "ifndef")
            _openConditionals++;
        if (keyword is "endif" && _openConditionals > 0)
            _openConditionals--;
        return keyword;
    }

    private bool IsDirective(string keyword, string rest, bool isLikely) =>
        keyword switch
        {
            "include" or "include_next" or "import" or "embed" => FileName().IsMatch(rest)
                || (isLikely && IsName(rest) && HasCapitalName(rest)),
            "ifdef" or "ifndef" or "elifdef" or "elifndef" or "undef" => IsName(rest),
            "if" => IsCondition(rest, isLikely),
            "elif" => isLikely && IsExpression(rest),
            "else" or "endif" => isLikely && (rest.Length == 0 || (IsName(rest) && HasCapitalName(rest))),
            "define" => IsDefinition(rest, isLikely),
            "error" or "warning" => isLikely && IsMessage(rest),
            "line" => isLikely && LineNumber().IsMatch(rest),
            "ident" or "sccs" => rest.StartsWith('"'),
            "assert" or "unassert" => isLikely && Predicate().IsMatch(rest),
            _ => rest.Length > 0, // pragma
        };

    /// <summary>Comments often give the code below them as "if d0 == 0", and even close it with "endif".</summary>
    private bool IsCondition(string text, bool isLikely)
    {
        if (!IsExpression(text) || Register().IsMatch(text))
            return false;
        var looksLikeC = HasCapitalName(text) || text is "0" or "1" || text.Contains("defined");
        return isLikely ? looksLikeC || _hasEndif.Value : looksLikeC && _hasEndif.Value;
    }

    private bool IsMessage(string text) => _openConditionals > 0 || !Heading().IsMatch(text);

    private static bool IsDefinition(string text, bool isLikely)
    {
        if (Definition().Match(text) is not { Success: true } match)
            return false;
        var name = match.Groups["name"].Value;
        var body = match.Groups["body"].Value;
        if (match.Groups["parameters"].Success)
            return true;
        if (!isLikely)
            return HasCapitalName(name) && body.Length > 0 && !PlainWord().IsMatch(body);
        return HasCapitalName(name) || !(Article().IsMatch(name) || Sentence().IsMatch(body));
    }

    private static bool IsExpression(string text)
    {
        var operands = Defined().Replace(text.TrimEnd('\\'), "");
        return ExpressionLetters().IsMatch(operands) && !AdjacentOperands().IsMatch(operands);
    }

    private static bool IsName(string text) => Name().IsMatch(text);

    private static bool HasCapitalName(string text) => CapitalName().IsMatch(text);

    [GeneratedRegex(
        @"^\s*#(?<gap>\s*)(?<keyword>include(_next)?|import|embed|(el)?if(n?def)?|else|endif|define|undef"
            + @"|error|warning|line|ident|sccs|(un)?assert|pragma)(?=$|[\s(""<!/])"
    )]
    private static partial Regex Keyword();

    [GeneratedRegex(@"^[ \t]*#[ \t]*endif\b", RegexOptions.Multiline)]
    private static partial Regex Endif();

    [GeneratedRegex(@"/\*.*?(\*/|$)|(^|\s)//.*")]
    private static partial Regex Comment();

    [GeneratedRegex("""^("[^"]+"|<[^>]+>)\s*($|[;#])""")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^[A-Za-z_]\w*$")]
    private static partial Regex Name();

    [GeneratedRegex(@"\b([A-Z][A-Z0-9_]*\b|_\w)")]
    private static partial Regex CapitalName();

    [GeneratedRegex(@"\b[adAD][0-3]\b")]
    private static partial Regex Register();

    [GeneratedRegex(@"^(?<name>[A-Za-z_]\w*)(?<parameters>\([\w\s,.]*\))?(?(parameters)|($|\s))\s*(?<body>.*)")]
    private static partial Regex Definition();

    [GeneratedRegex(@"\b[A-Za-z][a-z]{2,}\b")]
    private static partial Regex PlainWord();

    [GeneratedRegex("^(the|an?|some|all|our|this|these)$")]
    private static partial Regex Article();

    [GeneratedRegex(@"^[A-Za-z]{2,}\s+[A-Za-z]{2,}($|\s)")]
    private static partial Regex Sentence();

    /// <summary>What follows "error" or "warning" in a comment, as in "error handler".</summary>
    [GeneratedRegex(@"^(handl\w+|codes?|check\w*|messages?|exit|return|routines?|if|when)\b")]
    private static partial Regex Heading();

    [GeneratedRegex("""^\d+(\s+".*")?$""")]
    private static partial Regex LineNumber();

    [GeneratedRegex(@"^\w+\(\w+\)$")]
    private static partial Regex Predicate();

    [GeneratedRegex(@"\bdefined\b")]
    private static partial Regex Defined();

    [GeneratedRegex("""^[\w\s()!~+\-*/%<>=&|^?:,'".]*[\w)'&|]\s*$""")]
    private static partial Regex ExpressionLetters();

    [GeneratedRegex(@"[\w)]\s+\w|^[^(]*,|(?<![=!<>])=(?!=)")]
    private static partial Regex AdjacentOperands();
}
