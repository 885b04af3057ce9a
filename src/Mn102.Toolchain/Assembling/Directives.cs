using System.Numerics;
using System.Text;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Assembling;

/// <summary>The directives, with GNU's names and meanings.</summary>
internal static class Directives
{
    private const int MaxAlignmentPower = 16;

    private static readonly Dictionary<string, Action<StatementContext>> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        [".byte"] = context => Integers(context, bytes: 1),
        [".word"] = context => Integers(context, bytes: 2),
        [".short"] = context => Integers(context, bytes: 2),
        [".hword"] = context => Integers(context, bytes: 2),
        [".2byte"] = context => Integers(context, bytes: 2),
        [".long"] = context => Integers(context, bytes: 4),
        [".int"] = context => Integers(context, bytes: 4),
        [".4byte"] = context => Integers(context, bytes: 4),
        [".ascii"] = context => Strings(context, terminated: false),
        [".asciz"] = context => Strings(context, terminated: true),
        [".string"] = context => Strings(context, terminated: true),
        [".space"] = Space,
        [".skip"] = Space,
        [".zero"] = Space,
        [".align"] = AlignToPower,
        [".p2align"] = AlignToPower,
        [".balign"] = AlignToBytes,
        [".org"] = Org,
        [".equ"] = Set,
        [".set"] = Set,
        [".global"] = Global,
        [".globl"] = Global,
        [".text"] = context => context.Unit.SwitchTo(".text", SectionKind.ReadOnly),
        [".data"] = context => context.Unit.SwitchTo(".data", SectionKind.Data),
        [".bss"] = context => context.Unit.SwitchTo(".bss", SectionKind.Uninitialized),
        [".section"] = SwitchSection,
        [".include"] = context => context.Reader.Include(Encoding.UTF8.GetString(context.Scanner.ReadString()), context.Location),
    };

    public static void Run(string name, StatementContext context)
    {
        if (!ByName.TryGetValue(name, out var directive))
            throw new SourceException(context.Location, $"unknown directive '{name}'{Spelling.Hint(name, ByName.Keys)}");
        directive(context);
    }

    /// <summary>The rest of <c>name = value</c>.</summary>
    public static void Assign(string name, StatementContext context)
    {
        if (name == ".") Org(context);
        else context.Unit.Symbols.Set(name, context.Expressions.Parse(), context.Location);
    }

    private static void Set(StatementContext context)
    {
        var name = context.Scanner.ReadName();
        context.Scanner.Expect(",");
        Assign(name, context);
    }

    private static void Global(StatementContext context)
    {
        do context.Unit.Symbols.MakeGlobal(context.Scanner.ReadName());
        while (context.Scanner.Accept(","));
    }

    private static void Integers(StatementContext context, int bytes)
    {
        var fragment = context.Unit.Section.Open;
        do
        {
            var location = context.Scanner.Location;
            fragment.Add(new Fixup(fragment.Size, FieldRange.EitherSign(bytes), context.Expressions.Parse(), location));
            fragment.Append(new byte[bytes]);
        }
        while (context.Scanner.Accept(","));
    }

    private static void Strings(StatementContext context, bool terminated)
    {
        do
        {
            context.Unit.Section.Open.Append(context.Scanner.ReadString());
            if (terminated) context.Unit.Section.Open.Append([0]);
        }
        while (context.Scanner.Accept(","));
    }

    private static void Space(StatementContext context)
    {
        var bytes = new byte[context.Expressions.ParseKnown("the size", 0, MemoryMap.Everything.Length - context.Unit.ReservedBytes)];
        context.Unit.ReservedBytes += bytes.Length;
        Array.Fill(bytes, OptionalFill(context));
        context.Unit.Section.Open.Append(bytes);
    }

    private static void AlignToPower(StatementContext context) =>
        Align(context, 1 << (int)context.Expressions.ParseKnown("the power of two", 0, MaxAlignmentPower));

    private static void AlignToBytes(StatementContext context)
    {
        var bytes = (int)context.Expressions.ParseKnown("the alignment", 1, 1 << MaxAlignmentPower);
        if (!BitOperations.IsPow2(bytes)) throw new SourceException(context.Location, $"the alignment {bytes} is not a power of two");
        Align(context, bytes);
    }

    private static void Align(StatementContext context, int alignment)
    {
        var section = context.Unit.Section;
        section.Alignment = Math.Max(section.Alignment, alignment);
        section.Add(new AlignFragment(section, alignment, OptionalFill(context)));
    }

    private static void Org(StatementContext context)
    {
        var section = context.Unit.Section;
        section.Add(new OrgFragment(section, context.Expressions.Parse(), OptionalFill(context), context.Location));
    }

    private static byte OptionalFill(StatementContext context) =>
        context.Scanner.Accept(",") ? (byte)context.Expressions.ParseKnown("the fill byte", sbyte.MinValue, byte.MaxValue) : (byte)0;

    /// <summary><c>.section name[,"flags"[,@type]]</c></summary>
    private static void SwitchSection(StatementContext context)
    {
        var scanner = context.Scanner;
        var name = scanner.ReadName();
        bool IsIn(string family) => name == family || name.StartsWith(family + ".", StringComparison.Ordinal);

        var kind = IsIn(".bss") ? SectionKind.Uninitialized : IsIn(".data") ? SectionKind.Data : SectionKind.ReadOnly;
        if (scanner.Accept(",") && scanner.ReadString().Contains((byte)'w') && kind == SectionKind.ReadOnly) kind = SectionKind.Data;
        if (scanner.Accept(","))
        {
            if (scanner.Accept("@nobits")) kind = SectionKind.Uninitialized;
            else if (!scanner.Accept("@progbits")) throw scanner.Expected("@progbits or @nobits");
        }

        context.Unit.SwitchTo(name, kind);
    }
}
