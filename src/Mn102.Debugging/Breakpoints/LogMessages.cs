using System.Text.RegularExpressions;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;

namespace Mn102.Debugging.Breakpoints;

internal static partial class LogMessages
{
    /// <summary>Replaces each {expression} by its value, or by the reason why it has none.</summary>
    public static string Fill(string message, Debuggee debuggee) =>
        Placeholder().Replace(message, match => ValueOf(match.Groups[1].Value, debuggee));

    private static string ValueOf(string expression, Debuggee debuggee)
    {
        try
        {
            return ValueText.Of(debuggee.Evaluate(expression));
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            return $"<{problem}>";
        }
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
