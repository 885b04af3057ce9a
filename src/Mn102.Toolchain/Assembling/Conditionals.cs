using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Assembling;

/// <summary>The open <c>.if</c> blocks of one source.</summary>
internal sealed class Conditionals
{
    private static readonly Dictionary<string, Test> Tests = new(StringComparer.OrdinalIgnoreCase)
    {
        [".if"] = reader => Value(reader) != 0,
        [".ifne"] = reader => Value(reader) != 0,
        [".ifeq"] = reader => Value(reader) == 0,
        [".ifgt"] = reader => Value(reader) > 0,
        [".ifge"] = reader => Value(reader) >= 0,
        [".iflt"] = reader => Value(reader) < 0,
        [".ifle"] = reader => Value(reader) <= 0,
        [".ifdef"] = IsDefined,
        [".ifndef"] = reader => !IsDefined(reader),
        [".ifnotdef"] = reader => !IsDefined(reader),
        [".ifb"] = reader => reader.Scanner.ReadRest().Length == 0,
        [".ifnb"] = reader => reader.Scanner.ReadRest().Length > 0,
        [".ifc"] = AreTextsEqual,
        [".ifnc"] = reader => !AreTextsEqual(reader),
        [".ifeqs"] = AreStringsEqual,
        [".ifnes"] = reader => !AreStringsEqual(reader),
    };

    private static readonly Dictionary<string, Test>.AlternateLookup<ReadOnlySpan<char>> TestByName =
        Tests.GetAlternateLookup<ReadOnlySpan<char>>();

    private Block? _innermost;

    /// <summary>Reads the rest of a conditional directive, and says whether its condition holds.</summary>
    private delegate bool Test(SourceReader reader);

    public static IEnumerable<string> Names => Tests.Keys.Concat([".elseif", ".else", ".endif"]);

    public bool IsSkipping => _innermost is { IsActive: false };

    public SourceLocation? Unclosed => _innermost?.Location;

    /// <summary>False if the word is not a conditional directive.</summary>
    public bool TryRun(ReadOnlySpan<char> word, SourceReader reader)
    {
        // Every statement comes through here, and most can be turned away by their first letters.
        if (word is not ['.', 'i' or 'I' or 'e' or 'E', _, ..])
            return false;
        if (TestByName.TryGetValue(word, out var test))
        {
            _innermost = new Block(_innermost, reader.Location) { IsDecided = IsSkipping };
            StartBranch(test, reader);
        }
        else if (word.Equals(".endif", StringComparison.OrdinalIgnoreCase))
        {
            _innermost = Innermost(word, reader).Outer;
        }
        else if (word.Equals(".elseif", StringComparison.OrdinalIgnoreCase))
        {
            RefuseAfterElse(word, reader);
            StartBranch(Tests[".if"], reader);
        }
        else if (word.Equals(".else", StringComparison.OrdinalIgnoreCase))
        {
            RefuseAfterElse(word, reader);
            _innermost!.HasElse = true;
            StartBranch(_ => true, reader);
        }
        else
        {
            return false;
        }

        return true;
    }

    private static long Value(SourceReader reader) => reader.Expressions.ParseKnown("the condition");

    private static bool IsDefined(SourceReader reader) =>
        reader.ObjectFile.Symbols.IsDefined(reader.Scanner.ReadName());

    private static bool AreTextsEqual(SourceReader reader) =>
        reader.Scanner.ReadRest().Split(',', 2) is [var left, var right]
            ? left.Trim().Trim('\'') == right.Trim().Trim('\'')
            : throw reader.Scanner.Expected("',' and a second text");

    private static bool AreStringsEqual(SourceReader reader)
    {
        var left = reader.Scanner.ReadString();
        reader.Scanner.Expect(",");
        return left.AsSpan().SequenceEqual(reader.Scanner.ReadString());
    }

    private Block Innermost(ReadOnlySpan<char> word, SourceReader reader) =>
        _innermost ?? throw new SourceException(reader.Location, $"{word} has no .if before it");

    private void RefuseAfterElse(ReadOnlySpan<char> word, SourceReader reader)
    {
        var block = Innermost(word, reader);
        if (block.HasElse)
            throw new SourceException(reader.Location, $"{word} follows the .else of the .if at {block.Location}");
    }

    private void StartBranch(Test test, SourceReader reader)
    {
        var block = _innermost!;
        block.IsActive = false;
        if (block.IsDecided)
        {
            reader.Scanner.ReadRest();
            return;
        }

        block.IsActive = test(reader);
        block.IsDecided = block.IsActive;
    }

    private sealed class Block(Block? outer, SourceLocation location)
    {
        public Block? Outer => outer;

        public SourceLocation Location => location;

        public bool IsActive { get; set; }

        /// <summary>No later branch is taken: one has been, or the whole block is being skipped.</summary>
        public bool IsDecided { get; set; }

        public bool HasElse { get; set; }
    }
}
