using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Mn102.Tests.Project;

/// <summary>The rules of CONTRIBUTING.md that a program can check and that the formatter does not.</summary>
public class ReadabilityTests
{
    private const int MaxColumns = 120;

    private static readonly SyntaxTree[] Files = [.. SourceCode.Parse("src", "tests", "bench", "tools")];

    [Fact]
    public void No_line_is_longer_than_120_columns() =>
        Faults.AssertNone(
            from file in Files
            from line in file.GetText().Lines
            where line.Span.Length > MaxColumns
            select $"{file.FilePath}:{line.LineNumber + 1}: {line.Span.Length} columns"
        );

    [Fact]
    public void A_line_has_one_effect() => Faults.AssertNone(Files.SelectMany(DenseCodeIn));

    [Theory]
    [InlineData("(a, b) = (1, 2);", true)]
    [InlineData("var (a, b) = (1, 2);", true)]
    [InlineData("a = b = 0;", true)]
    [InlineData("int a = 1, b = 2;", true)]
    [InlineData("list.Add(a = 1);", true)]
    [InlineData("if (Count is var count && count > 0) { }", true)]
    [InlineData("x = a ? 1 : b ? 2 : 3;", true)]
    [InlineData("(a, b) = (b, a);", false)]
    [InlineData("var (quotient, rest) = Math.DivRem(a, b);", false)]
    [InlineData("Listen(value => a = value);", false)]
    public void Dense_code_is_told_from_plain_code(string statement, bool isDense)
    {
        var file = CSharpSyntaxTree.ParseText(statement, cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal(isDense, DenseCodeIn(file).Any());
    }

    [Fact]
    public void No_two_types_of_the_product_have_the_same_name()
    {
        var types =
            from file in SourceCode.Parse("src")
            from type in file.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>()
            where type.Parent is BaseNamespaceDeclarationSyntax
            group file.FilePath by type.Identifier.Text;

        Faults.AssertNone(
            types
                .Where(files => files.Distinct().Count() > 1)
                .Select(files => $"{files.Key}: {string.Join(", ", files)}")
        );
    }

    private static IEnumerable<string> DenseCodeIn(SyntaxTree file) =>
        from node in file.GetRoot().DescendantNodes()
        let remedy = RemedyFor(node)
        where remedy is not null
        select $"{file.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}: {remedy}";

    private static string? RemedyFor(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax assignment when PacksSeveral(assignment) => "assign one thing a line",
            AssignmentExpressionSyntax assignment when !StandsAlone(assignment) =>
                "give the assignment a line of its own",
            VariableDeclarationSyntax { Variables.Count: > 1 } => "declare one thing a line",
            IsPatternExpressionSyntax { Pattern: VarPatternSyntax } => "name the value with a local variable",
            ConditionalExpressionSyntax choice when IsChoice(choice.WhenTrue) || IsChoice(choice.WhenFalse) =>
                "write nested choices with 'if' or 'switch'",
            _ => null,
        };

    private static bool PacksSeveral(AssignmentExpressionSyntax assignment)
    {
        if (
            assignment
            is not { Left: TupleExpressionSyntax or DeclarationExpressionSyntax, Right: TupleExpressionSyntax values }
        )
        {
            return false;
        }

        var isSwap =
            assignment.Left is TupleExpressionSyntax targets
            && targets
                .Arguments.Reverse()
                .Select(each => each.ToString())
                .SequenceEqual(values.Arguments.Select(each => each.ToString()));
        return !isSwap;
    }

    private static bool StandsAlone(AssignmentExpressionSyntax assignment) =>
        assignment.Parent
            is ExpressionStatementSyntax
                or ArrowExpressionClauseSyntax
                or LambdaExpressionSyntax
                or InitializerExpressionSyntax
                or ForStatementSyntax
                or ConditionalAccessExpressionSyntax;

    private static bool IsChoice(ExpressionSyntax expression) =>
        expression
            is ConditionalExpressionSyntax
                or ParenthesizedExpressionSyntax { Expression: ConditionalExpressionSyntax };
}
