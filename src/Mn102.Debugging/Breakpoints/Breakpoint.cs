using System.Globalization;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Hardware;

namespace Mn102.Debugging.Breakpoints;

internal enum BreakKind
{
    Code,
    Write,
    Read,
    Access,
    Warning,
    Interrupt,
    ScanLine,
    UnwrittenRam,
}

/// <summary>
/// Something to stop at. It keeps what the user wrote, so that it can be looked up again after a reload.
/// </summary>
/// <param name="kind">What kind of event.</param>
/// <param name="target">A location, an address, a warning's code, a group's name or a line; empty for any.</param>
internal sealed class Breakpoint(BreakKind kind, string target)
{
    public int Id { get; set; }

    public BreakKind Kind => kind;

    public string Target { get; set; } = target;

    /// <summary>
    /// The target is FILE:LINE from an editor, where FILE is a full path and matches that file alone.
    /// </summary>
    public bool IsFileOnDisk { get; init; }

    public bool IsEnabled { get; set; } = true;

    public bool IsTemporary { get; init; }

    public string? Condition { get; set; }

    /// <summary>
    /// Which hits stop the run, such as ">= 5", "== 5" or "% 5"; null for all. Hits that fail the condition do not
    /// count.
    /// </summary>
    public string? HitRule { get; set; }

    /// <summary>Printed in place of stopping, with the values of expressions in braces.</summary>
    public string? LogMessage { get; init; }

    /// <summary>The bytes to watch; by default those of the register or variable.</summary>
    public int? Length { get; init; }

    public long Hits { get; set; }

    /// <summary>Why it could not be looked up in the present firmware; null if it could.</summary>
    public string? Problem { get; set; }

    /// <summary>For a code breakpoint, the instructions that its target stands for.</summary>
    public int[] Addresses { get; set; } = [];

    /// <summary>For a watchpoint, the addresses that it watches.</summary>
    public AddressRange Range { get; set; }

    /// <summary>For a scan-line catchpoint, the line.</summary>
    public int Line { get; set; }

    public DebugExpression? BoundCondition { get; set; }

    public bool IsWatchpoint => kind is BreakKind.Write or BreakKind.Read or BreakKind.Access;

    public bool IsLive => IsEnabled && Problem is null;

    public string Noun =>
        kind switch
        {
            BreakKind.Code => "Breakpoint",
            _ when IsWatchpoint => "Watchpoint",
            _ => "Catchpoint",
        };

    /// <summary>Whether <see cref="HitRule"/> stops the run at this hit, counted from 1.</summary>
    public bool StopsAt(long hit)
    {
        if (HitRule is null)
            return true;
        var rule = HitRule.Replace(" ", "");
        var symbol = string.Concat(rule.TakeWhile(letter => !char.IsAsciiDigit(letter)));
        var digits = rule[symbol.Length..];
        if (!long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
            throw BadHitRule();
        return symbol switch
        {
            "" or ">=" => hit >= count,
            "=" or "==" => hit == count,
            ">" => hit > count,
            "<" => hit < count,
            "<=" => hit <= count,
            "%" when count > 0 => hit % count == 0,
            _ => throw BadHitRule(),
        };
    }

    private DebugException BadHitRule() => new($"'{HitRule}' is not a hit count such as 5, ==5, >5 or %5");
}

/// <summary>An event that a breakpoint is set on, with the tick at which the step that caused it began.</summary>
internal sealed record Hit(Breakpoint Breakpoint, string Detail, long Tick, long StepsBefore)
{
    public override string ToString() => $"{Breakpoint.Noun} {Breakpoint.Id}{(Detail.Length > 0 ? ": " : "")}{Detail}";
}
