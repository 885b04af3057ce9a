using Mn102.Files;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>Reads the statements of one file in one pass, and hands each to whatever assembles its kind.</summary>
internal sealed class SourceReader
{
    private readonly SourceFile _file;
    private readonly InstructionAssembler _instructions;
    private readonly MacroDirectives _macros;
    private readonly SymbolDirectives _symbols;
    private readonly SectionDirectives _sections;
    private readonly Dictionary<string, Action> _directives = new(StringComparer.OrdinalIgnoreCase);

    public SourceReader(SourceFile file, AssemblyOptions options, BuildBudget budget, DiagnosticList diagnostics)
    {
        _file = file;
        Options = options;
        Budget = budget;
        Diagnostics = diagnostics;
        ObjectFile = new ObjectFile(file.Name);
        Sources = new SourceStack(diagnostics);
        Splitter = new StatementSplitter(options.SemicolonComments, options.IsPreprocessed, diagnostics);
        Expressions = new ExpressionParser(Scanner, ObjectFile);
        _instructions = new InstructionAssembler(this);
        _macros = new MacroDirectives(this);
        _symbols = new SymbolDirectives(this);
        _sections = new SectionDirectives(this);
        _ = new DataDirectives(this);
        _ = new FileDirectives(this);
    }

    public AssemblyOptions Options { get; }

    public BuildBudget Budget { get; }

    public DiagnosticList Diagnostics { get; }

    public ObjectFile ObjectFile { get; }

    public SourceStack Sources { get; }

    public StatementSplitter Splitter { get; }

    public Scanner Scanner { get; } = new();

    public ExpressionParser Expressions { get; }

    /// <summary>Of the instruction, directive or macro call that is being read.</summary>
    public SourceLocation Location { get; private set; }

    public void On(string names, Action directive)
    {
        foreach (var name in names.Split(' '))
            _directives.Add(name, directive);
    }

    public ObjectFile Read()
    {
        Location = SourceLocation.WholeFile(_file.Name);
        Sources.Push(SourceKind.File, Splitter.Split(_file, origin: null), Location, _file.Name);
        var definitions = new SourceFile("-D", string.Join('\n', Options.Definitions)) { IsBuiltIn = true };
        Sources.Push(SourceKind.File, Splitter.Split(definitions, origin: null), Location, definitions.Name);

        while (Sources.TryRead(out var statement))
        {
            try
            {
                Assemble(statement);
            }
            catch (SourceException error)
            {
                Diagnostics.Error(error.Location, error.Message + CommentHint(statement));
            }
        }

        _symbols.ReservePrivateVariables();
        _sections.AllocateThoseWithContents();
        return ObjectFile;
    }

    /// <summary>Puts a line that gives no bytes in the listing.</summary>
    public void List(WrittenLine line)
    {
        if (Options.ForListing)
        {
            ObjectFile.Statements.Add(
                new EmittedStatement(line, ObjectFile.Section.LastData, (int)ObjectFile.Section.LastData.Size, 0, false)
            );
        }
    }

    /// <summary>
    /// Prose seldom reads as a whole statement, so an error after a semicolon is most likely in a comment.
    /// </summary>
    private static string CommentHint(Statement statement) =>
        statement.FollowsSemicolon
            ? " (';' parts statements; if it starts a comment here, build with --semicolon-comments)"
        : statement.Text.Contains("//", StringComparison.Ordinal) ? " (comments start with '#' or '/*', not '//')"
        : "";

    private void Assemble(Statement statement)
    {
        List(statement.Line);
        Scanner.Start(statement);
        while (!Scanner.AtEnd)
        {
            Location = Scanner.Location;
            var word = Scanner.ReadWord();
            var isSkipping = Sources.Conditionals.IsSkipping;
            if (word.Length > 0 && Scanner.Accept(":"))
            {
                if (!isSkipping)
                    DefineLabel(word);
                continue;
            }

            if (!Sources.Conditionals.TryRun(word, this))
            {
                if (isSkipping)
                    return;
                Dispatch(word);
            }

            if (!Scanner.AtEnd)
                throw Scanner.Expected("the end of the statement");
        }
    }

    private void DefineLabel(ReadOnlySpan<char> name)
    {
        try
        {
            ObjectFile.Symbols.DefineLabel(name, ObjectFile.Section.Here, Location);
        }
        catch (SourceException error)
        {
            // The rest of the line may have errors of its own.
            Diagnostics.Add(error);
        }
    }

    private void Dispatch(ReadOnlySpan<char> word)
    {
        if (word.Length == 0)
            throw Scanner.Expected("a label, an instruction or a directive");
        if (Scanner.Accept("="))
        {
            _symbols.Assign(word.ToString(), once: Scanner.Accept("="));
        }
        else if (
            word[0] == '.'
            && _directives.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out var directive)
        )
        {
            Run(directive);
        }
        else if (!_macros.TryCall(word) && !_instructions.TryAssemble(word))
        {
            throw Unknown(word.ToString());
        }
    }

    private void Run(Action directive)
    {
        if (!Options.ForListing)
        {
            directive();
            return;
        }

        var section = ObjectFile.Section;
        var start = ObjectFile.Section.Here;
        var line = Location.Line;
        directive();
        if (section.Fragments[^1] is not DataFragment)
            ObjectFile.Statements.Add(new EmittedStatement(line, section.Fragments[^1], 0, null, false));
        else if (start.Fragment.Size - start.Offset is > 0 and var size)
            ObjectFile.Statements.Add(new EmittedStatement(line, start.Fragment, (int)start.Offset, (int)size, false));
    }

    private SourceException Unknown(string word) =>
        new(
            Location,
            word[0] == '.'
                ? $"unknown directive '{word}'{Spelling.Hint(word, _directives.Keys.Concat(Conditionals.Names))}"
                : $"unknown instruction '{word}'{InstructionHint(word)}"
        );

    private string InstructionHint(string word) =>
        ForeignMnemonics.HintFor(word) ?? Spelling.Hint(word, InstructionAssembler.Mnemonics.Concat(_macros.Names));
}
