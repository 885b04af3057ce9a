using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Mn102.Tests.Project;

/// <summary>
/// The product's C# as the compiler sees it, for the tests of its structure. Those tests read the source and not the
/// assemblies, because constants and enums leave no trace in an assembly, and neither do folders.
/// </summary>
internal sealed class SourceCode
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly Lazy<SourceCode> LazyProduct = new(Compile);

    private readonly CSharpCompilation _compilation;
    private readonly Lazy<NameUse[]> _uses;

    private SourceCode(CSharpCompilation compilation, Func<NameUse[]> findUses)
    {
        _compilation = compilation;
        _uses = new(findUses);
    }

    /// <summary>All the projects in src, as one compilation.</summary>
    public static SourceCode Product => LazyProduct.Value;

    /// <summary>Every place where the source names a type or a member.</summary>
    public IReadOnlyList<NameUse> Uses => _uses.Value;

    /// <summary>The C# files in these folders of the repository, each with its path from the root.</summary>
    public static IEnumerable<SyntaxTree> Parse(params string[] folders) =>
        from folder in folders
        from file in Directory.EnumerateFiles(
            Path.Combine(Repository.Root, folder),
            "*.cs",
            SearchOption.AllDirectories
        )
        let path = Path.GetRelativePath(Repository.Root, file).Replace('\\', '/')
        where !path.Contains("/bin/") && !path.Contains("/obj/")
        orderby path
        select CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: path);

    /// <summary>The same code with one more file, to show that a check notices a fault.</summary>
    public SourceCode With(string path, string text)
    {
        var added = CSharpSyntaxTree.ParseText(text, path: path);
        var compilation = _compilation.AddSyntaxTrees(added);
        return new SourceCode(compilation, () => [.. Uses, .. UsesIn(compilation, added)]);
    }

    private static SourceCode Compile()
    {
        var libraries =
            from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            where !Path.GetFileName(path).StartsWith("mn102", StringComparison.OrdinalIgnoreCase)
            select MetadataReference.CreateFromFile(path);
        var compilation = CSharpCompilation.Create(
            "Product",
            [.. Parse("src"), CSharpSyntaxTree.ParseText(ImplicitUsings)],
            libraries,
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, allowUnsafe: true)
        );
        return new SourceCode(compilation, () =>
            [.. compilation.SyntaxTrees.SelectMany(tree => UsesIn(compilation, tree))]
        );
    }

    private static IEnumerable<NameUse> UsesIn(CSharpCompilation compilation, SyntaxTree tree)
    {
        var model = compilation.GetSemanticModel(tree);
        foreach (var name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            var symbol = model.GetSymbolInfo(name).Symbol;
            var isTypeOrMember =
                symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol or IEventSymbol;
            if (isTypeOrMember && !name.IsVar)
                yield return new NameUse(name, symbol!.OriginalDefinition);
        }
    }
}

/// <summary>A name in the source, and the type or member that it stands for.</summary>
internal sealed record NameUse(SimpleNameSyntax Name, ISymbol Symbol)
{
    public string File => Name.SyntaxTree.FilePath;

    /// <summary>The type itself, or the one that the member belongs to.</summary>
    public INamedTypeSymbol Type => Symbol as INamedTypeSymbol ?? Symbol.ContainingType;

    /// <summary>Where that type is declared; null if it is not the product's.</summary>
    public string? DeclaringFile =>
        Type.IsTupleType || Type.IsAnonymousType ? null : Type.Locations.FirstOrDefault()?.SourceTree?.FilePath;

    public override string ToString() =>
        $"{File}:{Name.GetLocation().GetLineSpan().StartLinePosition.Line + 1} uses {Symbol.ToDisplayString()}";
}
