using Mn102.Files;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>
/// The assembler proper: reads one source file, in a single pass, into an <see cref="Objects.ObjectFile"/>.
/// <para>
/// Statements come from the <see cref="SourceStack"/>, onto which includes, macro calls and repetitions push more. A
/// statement is any number of labels, and then an assignment, a directive, a macro call or an instruction. Each group
/// of directives is a class that registers its names with <see cref="On"/>, and that reads its operands through this
/// reader's <see cref="Scanner"/>.
/// </para>
/// <para>
/// Nothing has an address yet. What depends on one is left in the object file, for the relaxer and the linker. An
/// error ends only its own statement, so that one run reports them all.
/// </para>
/// </summary>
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

    /// <summary>Registers a directive under one or more names, separated by blanks.</summary>
    public void On(string names, Action directive)
    {
        foreach (var name in names.Split(' '))
            _directives.Add(name, directive);
    }

    public ObjectFile Read()
    {
        Location = SourceLocation.WholeFile(_file.Name);
        Sources.Push(SourceKind.File, Splitter.Split(_file, origin: null), Location, _file.Name);
        // What is pushed last is read first.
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
        if (!Options.ForListing)
            return;
        var fragment = ObjectFile.Section.LastData;
        AddToListing(line, fragment, offset: (int)fragment.Size, length: 0);
    }

    /// <summary>
    /// Prose seldom reads as a whole statement, so an error after a semicolon is most likely in a comment.
    /// </summary>
    private static string CommentHint(Statement statement)
    {
        if (statement.FollowsSemicolon)
            return " (';' parts statements; if it starts a comment here, build with --semicolon-comments)";
        if (statement.Text.Contains("//", StringComparison.Ordinal))
            return " (comments start with '#' or '/*', not '//')";
        return "";
    }

    private void AddToListing(WrittenLine line, Fragment fragment, int offset, int? length) =>
        ObjectFile.Statements.Add(new EmittedStatement(line, fragment, offset, length, IsInstruction: false));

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
            _symbols.Assign(word.ToString(), once: Scanner.Accept("="));
        else if (FindDirective(word) is { } directive)
            Run(directive);
        else if (!_macros.TryCall(word) && !_instructions.TryAssemble(word))
            throw Unknown(word.ToString());
    }

    private Action? FindDirective(ReadOnlySpan<char> word) =>
        word[0] == '.' && _directives.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out var directive)
            ? directive
            : null;

    /// <summary>Runs a directive, and for a listing notes the padding or the bytes that it has added.</summary>
    private void Run(Action directive)
    {
        if (!Options.ForListing)
        {
            directive();
            return;
        }

        var section = ObjectFile.Section;
        var start = section.Here;
        var line = Location.Line;
        directive();
        var addedBytes = (int)(start.Fragment.Size - start.Offset);
        if (section.Fragments[^1] is not DataFragment)
            AddToListing(line, section.Fragments[^1], offset: 0, length: null);
        else if (addedBytes > 0)
            AddToListing(line, start.Fragment, (int)start.Offset, addedBytes);
    }

    private SourceException Unknown(string word) =>
        word[0] == '.'
            ? new(Location, $"unknown directive '{word}'{DirectiveHint(word)}")
            : new(Location, $"unknown instruction '{word}'{InstructionHint(word)}");

    private string DirectiveHint(string word) => Spelling.Hint(word, _directives.Keys.Concat(Conditionals.Names));

    private string InstructionHint(string word) =>
        ForeignMnemonics.HintFor(word) ?? Spelling.Hint(word, InstructionAssembler.Mnemonics.Concat(_macros.Names));
}
