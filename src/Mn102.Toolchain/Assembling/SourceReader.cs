using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>What a directive or instruction works with: the rest of its statement, and the unit that it adds to.</summary>
internal sealed record StatementContext(SourceLocation Location, Scanner Scanner, ExpressionParser Expressions, AssemblyUnit Unit,
    SourceReader Reader);

/// <summary>Reads statements in one pass, from a stack of sources, and hands each to whatever assembles its kind.</summary>
internal sealed class SourceReader(ISourceFinder finder, ErrorList errors)
{
    private const int MaxIncludeDepth = 64;

    private readonly AssemblyUnit _unit = new();
    private readonly Stack<IEnumerator<Statement>> _sources = [];

    public AssemblyUnit Read(SourceFile file)
    {
        Push(file);
        while (_sources.TryPeek(out var source))
        {
            if (source.MoveNext()) errors.Try(() => Assemble(new Scanner(source.Current)));
            else _sources.Pop().Dispose();
        }

        return _unit;
    }

    public void Include(string name, SourceLocation location)
    {
        if (_sources.Count == MaxIncludeDepth)
        {
            // Going on would include the same files again from every level.
            _sources.Clear();
            throw new SourceException(location, $"includes are nested more than {MaxIncludeDepth} deep; does '{name}' include itself?");
        }

        Push(finder.Find(name, location.File) ?? throw new SourceException(location, $"cannot find the include file '{name}'"));
    }

    private void Push(SourceFile file) => _sources.Push(StatementSplitter.Split(file, errors).GetEnumerator());

    private void Assemble(Scanner scanner)
    {
        var expressions = new ExpressionParser(scanner, _unit);
        while (!scanner.AtEnd)
        {
            var location = scanner.Location;
            var word = scanner.ReadWord();
            if (word.Length == 0) throw scanner.Expected("a label, an instruction or a directive");
            if (scanner.Accept(":"))
            {
                _unit.Symbols.DefineLabel(word, _unit.Section.Here, location);
                continue;
            }

            var context = new StatementContext(location, scanner, expressions, _unit, this);
            if (scanner.Accept("=")) Directives.Assign(word, context);
            else if (word[0] == '.') Directives.Run(word, context);
            else InstructionAssembler.Assemble(word, context);

            if (!scanner.AtEnd) throw scanner.Expected("the end of the statement");
        }
    }
}
