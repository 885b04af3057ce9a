using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>
/// Reads what ld calls an input section description: <c>file(section section ...)</c>, with wildcards.
/// </summary>
internal sealed class SelectionParser(ScriptScanner scanner)
{
    private const string PatternLetters = "*?-/\\[]~!^+";

    /// <summary>ld takes one sort within another, and no more.</summary>
    private const int MaxSorts = 2;

    /// <summary>A file alone stands for all its sections.</summary>
    public Selection Read()
    {
        var location = scanner.Location;
        var file = ReadPattern();
        List<Pattern> sections = [];
        if (scanner.Accept("("))
        {
            while (!scanner.Accept(")"))
            {
                sections.Add(ReadPattern());
                scanner.Accept(",");
            }
        }
        else
        {
            sections.Add(new Pattern("*"));
        }

        Pattern? PatternFor(Section section) =>
            sections.Find(pattern => Wildcard.Matches(pattern.Text, section.Name) && !pattern.Excludes(section));
        bool Matches(Section section) =>
            IsFile(file.Text, section) && !file.Excludes(section) && PatternFor(section) is not null;
        return new Selection(Matches, location) { Sort = taken => Sort(taken, file.Sorts.Count > 0, PatternFor) };
    }

    /// <summary>Scripts name object files; here a source stands for the object file that it would give.</summary>
    private static bool IsFile(string pattern, Section section)
    {
        string[] names = [section.ObjectFile.Name, Path.ChangeExtension(section.ObjectFile.Name, ".o")];
        return names.Any(name =>
            Wildcard.Matches(pattern, name) || Wildcard.Matches(Path.GetFileName(pattern), Path.GetFileName(name))
        );
    }

    /// <summary>A section whose pattern asks for no order goes behind those that came before it.</summary>
    private static List<Section> Sort(List<Section> taken, bool byFile, Func<Section, Pattern?> patternFor)
    {
        if (byFile)
            taken = [.. taken.OrderBy(section => section.ObjectFile.Name, StringComparer.Ordinal)];
        List<Section> sorted = [];
        foreach (var section in taken)
        {
            var pattern = patternFor(section)!;
            bool ComesLater(Section other) =>
                (!byFile || other.ObjectFile == section.ObjectFile) && pattern.Compare(section, other) < 0;
            var later = pattern.Sorts.Count == 0 ? -1 : sorted.FindIndex(ComesLater);
            sorted.Insert(later < 0 ? sorted.Count : later, section);
        }

        return sorted;
    }

    private static int ByName(Section a, Section b) => string.CompareOrdinal(a.Name, b.Name);

    private static int ByAlignment(Section a, Section b) => b.Alignment - a.Alignment;

    private static int ByInitPriority(Section a, Section b) =>
        InitPriority(a.Name) is { } first && InitPriority(b.Name) is { } second && first != second
            ? first.CompareTo(second)
            : ByName(a, b);

    /// <summary>GCC ends the name of a constructor's section with its priority, and counts down in .ctors.</summary>
    private static long? InitPriority(string name)
    {
        var dot = name.LastIndexOf('.');
        if (dot < 0)
            return null;
        var number = NumberLiteral.Parse(name.AsSpan(dot + 1), 10);
        return name[..dot] is ".ctors" or ".dtors" ? ushort.MaxValue - number : number;
    }

    private Pattern ReadPattern(int depth = 0)
    {
        var location = scanner.Location;
        var excludedFiles = scanner.AcceptWord("EXCLUDE_FILE") ? scanner.InParentheses(ReadFiles) : [];
        UnsupportedWords.Refuse(scanner);
        var word = scanner.ReadName(PatternLetters);
        List<Comparison<Section>>? sorts = word switch
        {
            "SORT" or "SORT_BY_NAME" => [ByName],
            "SORT_BY_ALIGNMENT" => [ByAlignment],
            "SORT_BY_INIT_PRIORITY" => [ByInitPriority],
            "SORT_NONE" => [],
            _ => null,
        };
        if (sorts is null)
            return new Pattern(word) { ExcludedFiles = excludedFiles };
        if (depth == MaxSorts)
            throw new SourceException(location, $"sorts are nested more than {MaxSorts} deep");

        var inner = scanner.InParentheses(() => ReadPattern(depth + 1));
        return new Pattern(inner.Text)
        {
            Sorts = [.. sorts, .. inner.Sorts],
            ExcludedFiles = [.. excludedFiles, .. inner.ExcludedFiles],
        };
    }

    private List<string> ReadFiles()
    {
        List<string> files = [];
        while (scanner.Next != ')')
            files.Add(scanner.ReadName(PatternLetters + ":"));
        return files;
    }

    private sealed record Pattern(string Text)
    {
        public List<string> ExcludedFiles { get; init; } = [];

        /// <summary>The outermost first.</summary>
        public List<Comparison<Section>> Sorts { get; init; } = [];

        public bool Excludes(Section section) => ExcludedFiles.Exists(file => IsFile(file, section));

        public int Compare(Section a, Section b) =>
            Sorts.Select(sort => sort(a, b)).FirstOrDefault(order => order != 0);
    }
}
