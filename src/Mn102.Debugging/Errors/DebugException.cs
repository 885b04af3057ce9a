using Mn102.Hardware.Input;
using Mn102.Toolchain;

namespace Mn102.Debugging.Errors;

/// <summary>The user asked the debugger for something that it cannot do. The session goes on.</summary>
internal sealed class DebugException(string message) : Exception(message)
{
    /// <summary>What to tell the user of any error that is theirs to mend; null for a fault of the program.</summary>
    public static string? Explain(Exception error) =>
        error switch
        {
            DebugException or InputException or FormatException => error.Message,
            AssemblyException failure => string.Join(
                '\n',
                failure.Diagnostics.SelectMany(diagnostic => diagnostic.Lines())
            ),
            _ => null,
        };
}
