using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>An output section, as the expressions of a script see it.</summary>
internal interface IPlacedSection
{
    long Address { get; }

    long LoadAddress { get; }

    long Size { get; }

    long Alignment { get; }
}

/// <summary>What the expressions of a script can ask about the layout that the linker is trying.</summary>
internal interface IScriptContext
{
    /// <summary>The location counter, which scripts write as <c>.</c>.</summary>
    long Dot { get; }

    /// <summary>
    /// Notes something that is wrong in this pass, and may be right in the next. Returns a value to go on with.
    /// </summary>
    long Fault(SourceLocation location, string cause);

    /// <summary>What DEFINED gives. A name that is only provided does not exist until something uses it.</summary>
    bool IsDefined(string name);

    /// <summary>Whether the program defines the name, or the script does anywhere.</summary>
    bool HasSymbol(string name);

    /// <summary>
    /// A number as written, or an absolute symbol. Outside output sections, ld takes it for an address.
    /// </summary>
    ScriptValue Constant(long value);

    /// <summary>An address that is relative to the output section being placed, if there is one.</summary>
    ScriptValue Address(long address);

    /// <summary>The value of a symbol, or of <c>.</c>.</summary>
    ScriptValue ValueOf(string name, SourceLocation location);

    /// <summary>The address that the command line gives the segment; null if it gives none.</summary>
    long? SegmentStart(string name);

    long RegionStart(string name, SourceLocation location);

    long RegionLength(string name, SourceLocation location);

    IPlacedSection OutputNamed(string name, SourceLocation location);
}
